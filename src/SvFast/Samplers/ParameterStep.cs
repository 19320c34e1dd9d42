using SvFast.Models;
using SvFast.Parameters;
using Point = SvFast.Samplers.ParameterPosterior.Point;

namespace SvFast.Samplers;

/// <summary>
/// A Metropolis-Hastings step that carries the parameters across their conditional mode, which undoes much of the slow mixing that
/// conditioning on latent variables causes.
/// </summary>
/// <remarks>
/// It is a short leapfrog trajectory in whitened coordinates u with gradient g. From v ~ N(0, κ (2 − κ) I), each leapfrog step is
/// <code>v += κ g(u);   u += v;   v += κ g(u)</code>
/// On a standard normal target that is an exact rotation by the angle whose cosine is 1 − κ, so only the target's departure from
/// normality is ever refused. One step with κ = 1 would be Newton's step to the mode, plus noise.
/// </remarks>
internal sealed class ParameterStep(ParameterSpace space, Chain[] chains, IParameterLikelihood likelihood)
{
    // The rotation over the whole trajectory. An angle closer to 180° mixes no better, and is rejected more often.
    private const double RotationAngle = 145 * Math.PI / 180;

    // This fraction of the trajectories take shorter steps, to leave regions with more curvature than the warm-up found.
    private const double ShortStepProbability = 0.1;

    // Both in whitened units.
    private const double LargestGradient = 5, HessianStep = 0.7;

    private readonly ParameterPosterior _posterior = new(space, chains, likelihood);
    private readonly Point[] _current = new Point[chains.Length], _proposed = new Point[chains.Length];
    private readonly Trajectory[] _trajectories = new Trajectory[chains.Length];

    /// <summary>
    /// Sets each chain's <see cref="Chain.Proposed"/>, by a move that is reversible with respect to the conditional posterior.
    /// </summary>
    public void Take(in SweepPlan plan)
    {
        for (int c = 0; c < chains.Length; c++)
        {
            _current[c].Position = chains[c].Current.Position;
        }

        _posterior.Evaluate(_current);
        if (plan.MassMatrixWeight > 0)
        {
            AdaptMassMatrix(plan.MassMatrixWeight);
        }

        int steps = 0;
        for (int c = 0; c < chains.Length; c++)
        {
            _proposed[c] = _current[c];
            _trajectories[c] = DrawMomentum(chains[c], plan.Stage);
            steps = Math.Max(steps, chains[c].LeapfrogSteps);
        }

        for (int step = 0; step < steps && space.Dimension > 0; step++)
        {
            UpdateMomentum(step, thenMove: true);
            _posterior.Evaluate(_proposed);
            UpdateMomentum(step, thenMove: false);
        }

        for (int c = 0; c < chains.Length; c++)
        {
            AcceptOrReject(c);
        }
    }

    /// <summary>The number of leapfrog steps for a chain with this acceptance rate at two steps. A less normal target needs more.</summary>
    public static int LeapfrogStepsFor(double acceptance) => acceptance < 0.65 ? 5 : acceptance < 0.82 ? 3 : 2;

    private Trajectory DrawMomentum(Chain chain, Stage stage)
    {
        double u = chain.Random.NextUniform();
        double stepFraction = stage == Stage.BurnIn ? u : Math.Min(1, u / ShortStepProbability);
        Trajectory trajectory = new() { Kappa = 2 * Math.Pow(stepFraction * Math.Sin(RotationAngle / chain.LeapfrogSteps / 2), 2) };
        for (int i = 0; i < space.Dimension; i++)
        {
            trajectory.Momentum[i] = Math.Sqrt(trajectory.Variance) * chain.Random.NextNormal();
        }

        trajectory.InitialKineticEnergy = trajectory.KineticEnergy;
        return trajectory;
    }

    /// <summary>Half a leapfrog step, v += κ g(u), with the length of g capped. Then u += v, if <paramref name="thenMove"/>.</summary>
    private void UpdateMomentum(int step, bool thenMove)
    {
        for (int c = 0; c < chains.Length; c++)
        {
            if (step < chains[c].LeapfrogSteps)
            {
                ref Trajectory trajectory = ref _trajectories[c];
                Coordinates gradient = chains[c].MassMatrix.Whiten(_proposed[c].Gradient);
                double cap = Math.Min(1, LargestGradient / Math.Sqrt(Coordinates.Dot(gradient, gradient)));
                trajectory.Momentum = trajectory.Momentum.Plus(trajectory.Kappa * cap, gradient);
                if (thenMove)
                {
                    _proposed[c].Position = chains[c].MassMatrix.Move(_proposed[c].Position, trajectory.Momentum);
                }
            }
        }
    }

    private void AcceptOrReject(int c)
    {
        Chain chain = chains[c];
        double logRatio = _proposed[c].LogDensity - _current[c].LogDensity
            + _trajectories[c].InitialKineticEnergy - _trajectories[c].KineticEnergy;
        bool accepted = chain.Random.Accepts(logRatio);
        chain.ParameterMoves += accepted ? 1 : 0;

        ref readonly Point next = ref accepted ? ref _proposed[c] : ref _current[c];
        chain.Proposed = chain.Current;
        if (accepted)
        {
            chain.Proposed.Position = next.Position;
            space.Constrain(next.Position, ref chain.Proposed.Parameters);
        }

        if (space.CollapsedMu is not null)
        {
            double mu = chain.LogScale + next.Level.Mean + (next.Level.Deviation * chain.Random.NextNormal());
            chain.Proposed.Parameters = chain.Proposed.Parameters with { Mu = mu };
        }
    }

    /// <summary>Measures the Hessian by differences of the gradient, to a random side so that skewness averages out.</summary>
    private void AdaptMassMatrix(double weight)
    {
        Span<double> steps = stackalloc double[chains.Length];
        for (int i = 0; i < space.Dimension; i++)
        {
            for (int c = 0; c < chains.Length; c++)
            {
                Coordinates step = default;
                steps[c] = Math.CopySign(HessianStep, chains[c].Random.NextUniform() - 0.5);
                step[i] = steps[c];
                _proposed[c].Position = chains[c].MassMatrix.Move(_current[c].Position, step);
            }

            _posterior.Evaluate(_proposed);
            for (int c = 0; c < chains.Length; c++)
            {
                chains[c].MassMatrix.Measure(i, steps[c], _current[c].Gradient, _proposed[c].Gradient);
            }
        }

        foreach (Chain chain in chains)
        {
            chain.MassMatrix.Update(weight);
        }
    }

    private struct Trajectory
    {
        public Coordinates Momentum;
        public double Kappa;
        public double InitialKineticEnergy;

        public readonly double Variance => Kappa * (2 - Kappa);

        public readonly double KineticEnergy => Coordinates.Dot(Momentum, Momentum) / (2 * Variance);
    }
}
