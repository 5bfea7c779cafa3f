using System.Runtime.InteropServices;

namespace ClockExchange.Solvers;

/// <summary>HiGHS prints a stray line from some MILPs whatever its options say, which would spoil a JSON result.</summary>
internal static class NativeOutput
{
    private static readonly Lazy<bool> Silenced = new(Redirect);

    private delegate nint Open(
        [MarshalAs(UnmanagedType.LPUTF8Str)] string path, [MarshalAs(UnmanagedType.LPUTF8Str)] string mode);

    /// <summary>Points the C library's <c>stdout</c> at nothing, on Linux and macOS. .NET does not write through it.</summary>
    public static void Silence() => _ = Silenced.Value;

    private static bool Redirect()
    {
        var program = NativeLibrary.GetMainProgramHandle();
        if (!NativeLibrary.TryGetExport(program, OperatingSystem.IsMacOS() ? "__stdoutp" : "stdout", out var stdout)
            || !NativeLibrary.TryGetExport(program, "fopen", out var open)
            || Marshal.GetDelegateForFunctionPointer<Open>(open)("/dev/null", "w") is not (not 0 and var nothing))
        {
            return false;
        }

        Marshal.WriteIntPtr(stdout, nothing);
        return true;
    }
}
