namespace SvFast.Testing;

internal static class Slow
{
    /// <summary>Skips a long test unless SVFAST_SLOW is set, which keeps the usual run under three minutes on two cores.</summary>
    public static void SkipIf(bool isSlow = true) =>
        Assert.SkipWhen(isSlow && Environment.GetEnvironmentVariable("SVFAST_SLOW") is null, "Set SVFAST_SLOW=1.");
}
