using System.CommandLine;
using System.Text;
using ClockExchange.Agent;
using ClockExchange.Cli.Live;
using ClockExchange.Protocol;
using ClockExchange.Reports;
using ClockExchange.Series;

namespace ClockExchange.Cli.Commands;

internal sealed class AgentCommand : ClockxCommand
{
    private readonly Shell shell;
    private readonly Argument<string?> file = new("FILE")
    {
        Description = "A scenario that describes the household. It never leaves this machine.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string?> url = Flags.Parsed<string?>(
        "--url", "URL", $"The address of the exchange. [default: {LiveWork.DefaultUrl}]", text =>
            (text, IsAddress(text) ? null : "an address such as https://exchange.example"));

    private readonly Option<string?> tokenFile = Flags.Path(
        "--token-file", "FILE", $"A file that holds the member's token. [default: the variable {BiddingAgent.TokenVariable}]");

    private readonly Option<string?> member = Flags.Parsed<string?>(
        "--member", "NAME", "Which member of FILE to bid for. [default: the only one, or the one named as at the exchange]",
        text => (text, null));

    private readonly Option<string?> exec = Flags.Parsed<string?>(
        "--exec", "COMMAND", "Hand each query to this program as a JSON line, in place of FILE.", text =>
            (text, string.IsNullOrWhiteSpace(text) ? "a command" : null));

    private readonly Option<string?> evcc = Flags.Parsed<string?>(
        "--evcc", "URL", "Let evcc's optimiser at this address plan the batteries of FILE.", text =>
            (text, IsAddress(text) ? null : "an address such as http://127.0.0.1:7050"));

    private readonly Option<string?> folder = Flags.Path(
        "--out", "DIR", "Where to write each day's award and schedule. [default: .]");

    private readonly Option<bool> once = new("--once") { Description = "End after one auction." };
    private readonly MqttFlags mqtt = new();

    public AgentCommand(Shell shell)
        : base(
            "agent",
            "Bid for one household in a live exchange.",
            "agent examples/home.yaml --token-file home.token",
            "agent examples/street/street.yaml --member \"12 Maple Street\" --url https://exchange.example --once",
            "agent examples/home.yaml --token-file home.token --mqtt mqtt://192.168.1.5 --charge-topic evcc/site/batterySoc",
            "agent --exec \"python3 examples/optimiser.py\" --token-file home.token")
    {
        this.shell = shell;
        Add(file);
        AddAll([url, tokenFile, member, exec, evcc, folder, once, .. mqtt.All]);
    }

    protected override void Run(ParseResult line) => LiveWork.Run(async () =>
    {
        OutputFile.CheckFolder(line.GetValue(folder) ?? "");
        var agent = new HomeAgent(Settings(line), TimeProvider.System, shell.Note, shell.Cancellation);
        agent.Check();
        var token = Token(line.GetValue(tokenFile));
        var address = Base(line.GetValue(url) ?? LiveWork.DefaultUrl);
        if (address is { Scheme: "http", IsLoopback: false })
        {
            shell.Note("warning: without https, the token and the answers cross the network as plain text.");
        }

        using var http = PatientClient.Connect(address);
        try
        {
            await agent.Run(new(http, token, shell.Cancellation), line.GetValue(once));
        }
        catch (RefusalException refusal) when (refusal.Code == Refusal.Unauthenticated)
        {
            throw new InputException($"{address} does not know this token, or has revoked it.");
        }
        catch (RefusalException refusal) when (refusal.Code == Refusal.Forbidden)
        {
            throw new InputException(refusal.Message);
        }
        catch (RefusalException refusal) when (refusal.Code is Refusal.NotFound or Refusal.Malformed)
        {
            throw new InputException($"{address}: there is no exchange here. Give --url the address of its pages.");
        }
        catch (OperationCanceledException) when (!line.GetValue(once))
        {
            shell.Note("Stopped.");
        }
    });

    private static bool IsAddress(string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out var url) && url is { Scheme: "http" or "https", Query: "", Fragment: "" };

    private static Uri Base(string address) => new(address.TrimEnd('/') + "/");

    private static string Token(string? path)
    {
        var token = path is null
            ? Environment.GetEnvironmentVariable(BiddingAgent.TokenVariable)?.Trim()
            : Encoding.UTF8.GetString(InputFile.ReadText(path, 1 << 20).Span).Trim();
        return token is [_, ..] && token.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '_' or '-') ? token
            : throw new InputException(path is null
                ? $"Give the member's token with --token-file, or in the variable {BiddingAgent.TokenVariable}."
                : $"{path}: this must hold the member's token and nothing else.");
    }

    private HomeSettings Settings(ParseResult line)
    {
        var path = line.GetValue(file);
        var command = line.GetValue(exec);
        if ((path is null) == (command is null) || (path is null && line.GetValue(member) is not null))
        {
            throw new InputException("Give either FILE, with --member if it has several, or --exec. See 'clockx agent --help'.");
        }

        var settings = new HomeSettings(line.GetValue(folder) ?? ".")
        {
            File = path is null ? null : new(path, line.GetValue(member)),
            Command = command,
            Evcc = line.GetValue(evcc) is { } address ? Base(address) : null,
            Mqtt = mqtt.Read(line),
        };
        return path is null && settings is { Evcc: not null } or { Mqtt.Charges: [_, ..] }
            ? throw new InputException("--evcc and --charge-topic need FILE, and do not go with --exec.")
            : settings;
    }
}
