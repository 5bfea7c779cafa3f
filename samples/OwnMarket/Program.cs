using OwnMarket;

switch (args)
{
    case ["file", var path]:
        FileMarket.Run(path);
        break;
    case ["live", var url]:
        await LiveMarket.Run(new(url), Environment.GetEnvironmentVariable("CLOCKX_TOKEN") ?? "");
        break;
    default:
        TwoTraders.Run();
        break;
}
