namespace SvFast.Testing;

/// <summary>Keeps a plain test run short. SVFAST_SLOW=1, which CI sets, adds the slow tests, and SVFAST_SLOW=2 the slowest too.</summary>
internal static class Slow
{
    private static readonly int Level = int.TryParse(Environment.GetEnvironmentVariable("SVFAST_SLOW"), out int level) ? level : 0;

    public static void Skip() => Assert.SkipWhen(Level < 1, "Set SVFAST_SLOW=1.");

    public static void SkipSlowest(bool isSlowest) => Assert.SkipWhen(isSlowest && Level < 2, "Set SVFAST_SLOW=2.");
}
