using System.Runtime.InteropServices;

namespace ClockExchange.Solvers;

/// <summary>
/// The C interface of the HiGHS that OR-Tools ships. Its C# API reaches neither quadratic terms nor warm starts.
/// </summary>
internal static partial class HighsLibrary
{
    private const string Name = "highs";

    static HighsLibrary() => NativeLibrary.SetDllImportResolver(typeof(HighsLibrary).Assembly, (name, assembly, searchPath) =>
    {
        var file = OperatingSystem.IsWindows() ? "highs.dll" : OperatingSystem.IsMacOS() ? "libhighs.1.dylib" : "libhighs.so.1";
        return name == Name ? NativeLibrary.Load(file, assembly, searchPath) : 0;
    });

    [LibraryImport(Name, EntryPoint = "Highs_create")]
    public static partial nint Create();

    [LibraryImport(Name, EntryPoint = "Highs_destroy")]
    public static partial void Destroy(nint highs);

    [LibraryImport(Name, EntryPoint = "Highs_setStringOptionValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SetOption(nint highs, string option, string value);

    [LibraryImport(Name, EntryPoint = "Highs_changeObjectiveOffset")]
    public static partial int ChangeOffset(nint highs, double offset);

    [LibraryImport(Name, EntryPoint = "Highs_addCols")]
    public static partial int AddColumns(
        nint highs, int count, ReadOnlySpan<double> costs, ReadOnlySpan<double> least, ReadOnlySpan<double> most,
        int entries, ReadOnlySpan<int> starts, ReadOnlySpan<int> rows, ReadOnlySpan<double> weights);

    [LibraryImport(Name, EntryPoint = "Highs_addRows")]
    public static partial int AddRows(
        nint highs, int count, ReadOnlySpan<double> least, ReadOnlySpan<double> most,
        int entries, ReadOnlySpan<int> starts, ReadOnlySpan<int> columns, ReadOnlySpan<double> weights);

    [LibraryImport(Name, EntryPoint = "Highs_passHessian")]
    public static partial int PassHessian(
        nint highs, int size, int entries, int format, ReadOnlySpan<int> starts, ReadOnlySpan<int> rows,
        ReadOnlySpan<double> weights);

    [LibraryImport(Name, EntryPoint = "Highs_changeColsCostByRange")]
    public static partial int ChangeCosts(nint highs, int first, int last, ReadOnlySpan<double> costs);

    [LibraryImport(Name, EntryPoint = "Highs_changeColBounds")]
    public static partial int ChangeColumnBounds(nint highs, int column, double least, double most);

    [LibraryImport(Name, EntryPoint = "Highs_changeRowBounds")]
    public static partial int ChangeRowBounds(nint highs, int row, double least, double most);

    [LibraryImport(Name, EntryPoint = "Highs_changeColIntegrality")]
    public static partial int ChangeIntegrality(nint highs, int column, int integrality);

    [LibraryImport(Name, EntryPoint = "Highs_setSolution")]
    public static partial int SetSolution(nint highs, ReadOnlySpan<double> columns, nint rows, nint columnDuals, nint rowDuals);

    [LibraryImport(Name, EntryPoint = "Highs_run")]
    public static partial int Run(nint highs);

    [LibraryImport(Name, EntryPoint = "Highs_clearSolver")]
    public static partial int ClearSolver(nint highs);

    [LibraryImport(Name, EntryPoint = "Highs_getModelStatus")]
    public static partial int GetModelStatus(nint highs);

    [LibraryImport(Name, EntryPoint = "Highs_getSolution")]
    public static partial int GetSolution(nint highs, Span<double> columns, nint columnDuals, nint rows, Span<double> rowDuals);

    [LibraryImport(Name, EntryPoint = "Highs_getObjectiveValue")]
    public static partial double GetObjective(nint highs);

    [LibraryImport(Name, EntryPoint = "Highs_getRunTime")]
    public static partial double GetRunTime(nint highs);

    [LibraryImport(Name, EntryPoint = "Highs_getIntInfoValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int GetInfo(nint highs, string name, out int value);

    [LibraryImport(Name, EntryPoint = "Highs_getDoubleInfoValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int GetInfo(nint highs, string name, out double value);
}
