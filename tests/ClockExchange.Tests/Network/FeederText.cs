using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using ClockExchange.Network;
using ClockExchange.Network.Pandapower;

namespace ClockExchange.Tests.Network;

/// <summary>Writes a pandapower file. Bus 0 has an external grid at 20 kV, and transformer 0 feeds bus 1 at 0.4 kV.</summary>
internal sealed class FeederText
{
    private readonly Dictionary<string, List<JsonObject>> tables = [];

    public FeederText(double kilovoltAmperes = 400)
    {
        Add("bus", new { vn_kv = 20 });
        Add("ext_grid", new { bus = 0, vm_pu = 1 });
        Transformer(0, Bus(), kilovoltAmperes);
    }

    /// <summary>Streets that leave the busbar, with a short spur to a house after each length of cable.</summary>
    public static FeederText Village(int streets, int houses, double kilovoltAmperes, double kilometres, Func<double> kilowatts)
    {
        var village = new FeederText(kilovoltAmperes);
        for (var street = 0; street < streets; street++)
        {
            var joint = 1;
            for (var house = 0; house < houses; house++)
            {
                joint = village.Extend(joint, kilometres);
                village.Load(village.Extend(joint, 0.02), kilowatts());
            }
        }

        return village;
    }

    /// <summary>Adds an element, and returns its index.</summary>
    public int Add(string table, object columns)
    {
        tables.TryAdd(table, []);
        tables[table].Add([]);
        Set(table, tables[table].Count - 1, columns);
        return tables[table].Count - 1;
    }

    public FeederText Set(string table, int index, object columns)
    {
        foreach (var (column, value) in JsonSerializer.SerializeToNode(columns)!.AsObject())
        {
            tables[table][index][column] = value?.DeepClone();
        }

        return this;
    }

    public int Bus() => Add("bus", new { vn_kv = 0.4 });

    public int Transformer(int high, int low, double kilovoltAmperes) => Add(
        "trafo",
        new
        {
            hv_bus = high,
            lv_bus = low,
            sn_mva = kilovoltAmperes / 1000,
            vn_hv_kv = 20,
            vn_lv_kv = 0.4,
            vk_percent = 4,
            vkr_percent = 1.2,
            pfe_kw = 0,
            i0_percent = 0,
            shift_degree = 150,
        });

    public int Line(int from, int to, double kilometres) => Add(
        "line",
        new { from_bus = from, to_bus = to, length_km = kilometres, r_ohm_per_km = 0.2, x_ohm_per_km = 0.08, max_i_ka = 0.27 });

    /// <summary>Adds a line to a new bus, and returns that bus.</summary>
    public int Extend(int from, double kilometres)
    {
        var bus = Bus();
        Line(from, bus, kilometres);
        return bus;
    }

    public int Load(int bus, double kilowatts) => Add("load", new { bus, p_mw = kilowatts / 1000, q_mvar = kilowatts / 4000 });

    public Feeder Parse() => PandapowerFile.Parse("feeder.json", Encoding.UTF8.GetBytes(ToString()));

    public override string ToString()
    {
        var network = tables.ToDictionary(table => table.Key, table =>
        {
            string[] columns = [.. table.Value.SelectMany(row => row.Select(cell => cell.Key)).Distinct()];
            var index = Enumerable.Range(0, table.Value.Count);
            var data = table.Value.Select(row => columns.Select(column => row[column]));
            return new { _class = "DataFrame", _object = JsonSerializer.Serialize(new { columns, index, data }) };
        });
        return JsonSerializer.Serialize(new { _class = "pandapowerNet", _object = network });
    }
}
