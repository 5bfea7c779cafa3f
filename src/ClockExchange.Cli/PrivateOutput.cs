using System.Runtime.InteropServices;

namespace ClockExchange.Cli;

/// <summary>
/// Keeps HiGHS' stray lines out of standard output on Windows. Elsewhere the solvers see to that themselves, but here it must
/// happen before .NET has taken the handle.
/// </summary>
internal static class PrivateOutput
{
    private const int OutputDescriptor = 1;
    private const int OutputHandle = -11;
    private const int OwnerMayWrite = 0x80;

    private delegate int Create([MarshalAs(UnmanagedType.LPStr)] string path, int mode);

    private delegate int OnDescriptor(int descriptor);

    private delegate int Redirect(int from, int to);

    private delegate nint HandleOf(int descriptor);

    private delegate int SetHandle(int which, nint handle);

    public static void Take()
    {
        // The C library ends the process if it is given a descriptor that is not open.
        if (OperatingSystem.IsWindows() && HasOutput() && NativeLibrary.TryLoad("ucrtbase.dll", out var runtime)
            && Divert(runtime, "_", OutputDescriptor, "NUL") is { } kept)
        {
            var handle = Find<HandleOf>(runtime, "_get_osfhandle")(kept);
            Find<SetHandle>(NativeLibrary.Load("kernel32.dll"), "SetStdHandle")(OutputHandle, handle);
        }
    }

    /// <summary>Points a descriptor of the C library at a sink, and returns a new one for what it pointed at.</summary>
    /// <param name="runtime">The C library.</param>
    /// <param name="prefix">What it puts before the POSIX names of its functions.</param>
    /// <param name="descriptor">The descriptor.</param>
    /// <param name="sink">The path of the sink.</param>
    internal static int? Divert(nint runtime, string prefix, int descriptor, string sink)
    {
        var kept = Find<OnDescriptor>(runtime, prefix + "dup")(descriptor);
        var opened = kept < 0 ? -1 : Find<Create>(runtime, prefix + "creat")(sink, OwnerMayWrite);
        if (opened < 0)
        {
            return null;
        }

        Find<Redirect>(runtime, prefix + "dup2")(opened, descriptor);
        Find<OnDescriptor>(runtime, prefix + "close")(opened);
        return kept;
    }

    private static bool HasOutput() =>
        Find<HandleOf>(NativeLibrary.Load("kernel32.dll"), "GetStdHandle")(OutputHandle) is not (0 or -1);

    private static T Find<T>(nint library, string name) =>
        Marshal.GetDelegateForFunctionPointer<T>(NativeLibrary.GetExport(library, name));
}
