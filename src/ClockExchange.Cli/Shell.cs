using ClockExchange.Reports;

namespace ClockExchange.Cli;

/// <summary>A command's link to whoever started it.</summary>
/// <param name="Output">Takes the result and nothing else.</param>
/// <param name="Error">Takes progress, notes and errors.</param>
/// <param name="ShowsProgress">Whether <paramref name="Error"/> is a terminal.</param>
/// <param name="Cancellation">Set when the user interrupts.</param>
internal sealed record Shell(Stream Output, TextWriter Error, bool ShowsProgress, CancellationToken Cancellation)
{
    private readonly Lock gate = new();
    private int progressWidth;
    private long progressShownAt;

    public void Print(Action<TextWriter> write)
    {
        EndProgress();
        using var writer = new StreamWriter(Output, bufferSize: 1 << 16, leaveOpen: true) { NewLine = "\n" };
        write(writer);
    }

    /// <summary>Prints a result in the form that was asked for.</summary>
    public void Print(bool json, Action<Stream> writeJson, Action<TextWriter> writeText)
    {
        EndProgress();
        if (json)
        {
            writeJson(Output);
        }
        else
        {
            Print(writeText);
        }
    }

    public void Note(string message)
    {
        EndProgress();
        Error.WriteLine(Terminal.Escape(message));
    }

    /// <summary>Rewrites the progress line, at most 20 times a second.</summary>
    public void Progress(string message)
    {
        lock (gate)
        {
            if (ShowsProgress && Environment.TickCount64 - progressShownAt >= 50)
            {
                Error.Write("\r" + message.PadRight(progressWidth));
                (progressWidth, progressShownAt) = (message.Length, Environment.TickCount64);
            }
        }
    }

    private void EndProgress()
    {
        lock (gate)
        {
            if (progressWidth > 0)
            {
                Error.Write($"\r{new string(' ', progressWidth)}\r");
                progressWidth = 0;
            }
        }
    }
}
