using ClockExchange.Cli;

PrivateOutput.Take();

using var interrupt = new CancellationTokenSource();
Console.CancelKeyPress += (_, press) =>
{
    // The first Ctrl+C stops cleanly, and a second one at once.
    press.Cancel = !interrupt.IsCancellationRequested;
    interrupt.Cancel();

    // A solver may take a while to notice.
    _ = Task.Delay(2000).ContinueWith(
        _ => Console.Error.WriteLine("\nStopping. Press Ctrl+C again to stop at once."), TaskScheduler.Default);
};

using var output = Console.OpenStandardOutput();
return Clockx.Run(args, new(output, Console.Error, ShowsProgress: !Console.IsErrorRedirected, interrupt.Token));
