namespace SvFast.Samplers;

/// <summary>The thirds of the warm-up, and what follows it.</summary>
internal enum Stage
{
    /// <summary>
    /// The chain approaches the posterior with short leapfrog steps. Each estimate of the Hessian replaces the one before.
    /// </summary>
    BurnIn,

    /// <summary>
    /// Estimates of the Hessian and of the expansion points are averaged. The exact correction is still off, since the proposal that it
    /// corrects is still changing.
    /// </summary>
    AdaptingProposal,

    /// <summary>Every move is exact, and only the mass matrix is still adapting.</summary>
    AdaptingMassMatrix,

    /// <summary>Every sweep is the same Markov kernel.</summary>
    Sampling,
}

/// <summary>What one sweep does.</summary>
/// <param name="Stage">Its place in the warm-up.</param>
/// <param name="MassMatrixWeight">The weight of a new estimate of the Hessian; zero if none is due.</param>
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
