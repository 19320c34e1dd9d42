namespace SvFast.Samplers;

/// <summary>The thirds of the warm-up, and what follows it.</summary>
internal enum Stage
{
    /// <summary>The chain walks in from its start with cautious moves, and forgets each measurement at the next.</summary>
    BurnIn,

    /// <summary>
    /// Measurements are averaged. The exact correction is still off, since the proposal that it corrects is still changing.
    /// </summary>
    AdaptingProposal,

    /// <summary>Every move is exact, and only the curvature is still being learnt.</summary>
    AdaptingMassMatrix,

    /// <summary>Every sweep is the same Markov kernel.</summary>
    Sampling,
}

/// <summary>What one sweep does.</summary>
/// <param name="Stage">Its place in the warm-up.</param>
/// <param name="MassMatrixWeight">The weight of a fresh measurement of the curvature; zero if none is due.</param>
internal readonly record struct SweepPlan(Stage Stage, double MassMatrixWeight)
{
    private const int Measurements = 30;

    public static SweepPlan For(long sweep, int warmup)
    {
        if (sweep >= warmup)
        {
            return new(Stage.Sampling, 0);
        }

        var stage = (Stage)(3 * sweep / warmup);
        long interval = Math.Max(1, warmup / Measurements);
        long averaged = (sweep - (warmup / 3)) / interval;
        return new(stage, sweep % interval != 0 ? 0 : stage == Stage.BurnIn ? 1 : 1.0 / (2 + averaged));
    }
}
