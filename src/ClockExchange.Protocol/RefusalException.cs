namespace ClockExchange.Protocol;

/// <summary>The exchange's reason for not doing what it was asked. It travels as problem details.</summary>
public sealed class RefusalException(Refusal code, string detail) : Exception(detail)
{
    public Refusal Code => code;

    public int Status => code switch
    {
        Refusal.Malformed => 400,
        Refusal.Unauthenticated => 401,
        Refusal.Forbidden => 403,
        Refusal.NotFound => 404,
        Refusal.Archived => 410,
        Refusal.TooLarge => 413,
        Refusal.Invalid or Refusal.OutOfLimits => 422,
        Refusal.TooManyRequests => 429,
        Refusal.RecordDamaged => 500,
        Refusal.Unavailable => 503,
        _ => 409,
    };

    /// <summary>Whether the same request may succeed later.</summary>
    public bool IsPassing => code is Refusal.Unavailable or Refusal.TooManyRequests;
}

/// <summary>The 'code' of a problem.</summary>
public enum Refusal
{
    Malformed,
    Unauthenticated,
    Forbidden,
    NotFound,
    TooLarge,
    Invalid,
    OutOfLimits,
    Conflict,
    Late,
    NotOpen,
    NotRegistered,
    NotSettled,
    TooManyRequests,
    RecordDamaged,
    Unavailable,
    Archived,
}
