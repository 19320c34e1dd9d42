using SvFast.Diagnostics;

namespace SvFast.Fitting;

/// <summary>Estimates the fraction of a run that is done, from the ESS at its last check.</summary>
internal sealed class ProgressEstimate(RunPlan plan)
{
    // Until the first check, progress is measured against the sampler's usual inefficiency.
    private double _expectedDraws = Math.Min(
        plan.MaxDraws, plan.HasFixedLength ? plan.MaxDraws : (plan.Sampler == Sampler.Guided ? 2.0 : 10.0) * plan.WantedEss / plan.Chains);
    private double? _ess;

    public void ExpectAtLeast(int draws) => _expectedDraws = Math.Max(_expectedDraws, draws);

    public void Checked(int draws, Convergence[] parameters)
    {
        _ess = parameters.Min(parameter => parameter.Ess);
        _expectedDraws = Math.Min(plan.MaxDraws, (double)draws * plan.WantedEss / (_ess ?? 1));
    }

    public FitProgress After(long sweeps) => new()
    {
        Fraction = Math.Min(0.99, sweeps / (plan.Warmup + (_expectedDraws * plan.Thin))),
        Draws = (int)(Math.Max(0, sweeps - plan.Warmup) / plan.Thin),
        Ess = _ess,
    };
}
