namespace ClockExchange.Server;

/// <summary>The sizes and rates past which requests are refused. All are well above real use.</summary>
public static class ServerLimits
{
    public const int BodyBytes = 1 << 20;
    public const int ReadingsBytes = 30 << 20;
    public const int MeterFileBytes = 100 << 20;
    public const int MemberFileBytes = 10 << 20;
    public const int FeedFileBytes = 20 << 20;
    public const int FeederBytes = Network.FeederLimits.Bytes;

    /// <summary>Columns times slots of one meter file, which is what an upload holds in memory.</summary>
    public const int MeterFileReadings = 40_000_000;
    public const int PrintedStatements = 2000;
    public const int InvitationDays = 30;
    public const int Members = 50_000;
    public const int NameLength = 200;
    public const int TextLength = 500;
    public const int TextLines = 8;

    /// <summary>The metering points of one member.</summary>
    public const int Meters = 100;
    public const int Kinds = 8;
    public const int Rounds = 200;
    public const int WaitSeconds = 60;
    public const double Magnitude = 1e6;

    /// <summary>Members times products times rounds, which is what an auction holds in memory.</summary>
    public const long Volumes = 200_000_000;

    /// <summary>The requests a second of one member's token, or of one address that has no valid token.</summary>
    public const int MemberRate = 50;
    public const int OperatorRate = 1000;

    /// <summary>For how many seconds' worth of requests a caller may burst.</summary>
    public const int BurstSeconds = 10;
}
