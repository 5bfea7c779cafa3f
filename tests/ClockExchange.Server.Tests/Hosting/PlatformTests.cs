using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;
using ClockExchange.Cli;
using Microsoft.Win32.SafeHandles;

namespace ClockExchange.Server.Tests.Hosting;

public sealed class PlatformTests
{
    [Fact]
    public void The_install_page_names_the_glibc_that_the_native_libraries_need()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only a build for Linux holds its libraries.");
        var needed = Directory.GetFiles(AppContext.BaseDirectory, "lib*.so*")
            .SelectMany(file => Regex.Matches(File.ReadAllText(file, Encoding.Latin1), @"GLIBC_(2\.\d+)"))
            .Max(match => Version.Parse(match.Groups[1].Value));
        Assert.Contains($"glibc {needed} or later", File.ReadAllText(Repository.File("docs/install.md")), StringComparison.Ordinal);
    }

    /// <summary>The calls that Windows makes for standard output, here on a file and with this system's C library.</summary>
    [Fact]
    public void What_native_code_writes_to_a_diverted_descriptor_stays_out_of_the_output()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "On Windows a file's handle is no descriptor.");
        using var folder = new TempFolder();
        using var original = File.OpenHandle(folder["output"], FileMode.Create, FileAccess.Write);

        var kept = PrivateOutput.Divert(
            NativeLibrary.GetMainProgramHandle(), "", (int)original.DangerousGetHandle(), folder.Write("sink", ""));

        using var own = new SafeFileHandle(kept!.Value, ownsHandle: true);
        RandomAccess.Write(own, "{}"u8, 0);
        RandomAccess.Write(original, "stray"u8, 0);
        Assert.Equal((2, 5), (new FileInfo(folder["output"]).Length, new FileInfo(folder["sink"]).Length));
    }
}
