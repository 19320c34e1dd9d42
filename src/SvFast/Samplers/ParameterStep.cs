using SvFast.Models;
using SvFast.Parameters;
using Point = SvFast.Samplers.ParameterPosterior.Point;

namespace SvFast.Samplers;

/// <summary>
/// A Metropolis-Hastings step that carries the parameters across their conditional mode, which undoes much of the slow mixing that
/// conditioning on latent variables causes.
/// </summary>
/// <remarks>
/// It is a short leapfrog trajectory in whitened coordinates u with gradient g. From v ~ N(0, κ (2 − κ) I), each leap is
/// <code>v += κ g(u);   u += v;   v += κ g(u)</code>
/// On a standard normal target that is an exact rotation by the angle whose cosine is 1 − κ, so only the target's departure from
/// normality is ever refused. One leap with κ = 1 would be Newton's step to the mode, plus noise.
/// </remarks>
internal sealed class ParameterStep(ParameterSpace space, Chain[] chains, IParameterLikelihood likelihood)
{
    // The whole turn. Closer to a half turn mixes no better, and is refused more often.
    private const double Turn = 145 * Math.PI / 180;

    // This share of the trajectories take shorter leaps, to get out of places that are more curved than the warm-up found.
    private const double CautiousShare = 0.1;

    // Both in whitened units.
    private const double LargestForce = 5, CurvatureStep = 0.7;

    private readonly ParameterPosterior _posterior = new(space, chains, likelihood);
    private readonly Point[] _here = new Point[chains.Length], _there = new Point[chains.Length];
    private readonly Trajectory[] _trajectories = new Trajectory[chains.Length];

    /// <summary>
    /// Sets each chain's <see cref="Chain.Proposed"/>, by a move that is reversible with respect to the conditional posterior.
    /// </summary>
    public void Take(in SweepPlan plan)
    {
        for (int c = 0; c < chains.Length; c++)
        {
            _here[c].Position = chains[c].Current.Position;
        }

        _posterior.Evaluate(_here);
        if (plan.MassMatrixWeight > 0)
        {
            AdaptMassMatrix(plan.MassMatrixWeight);
        }

        int leaps = 0;
        for (int c = 0; c < chains.Length; c++)
        {
            _there[c] = _here[c];
            _trajectories[c] = Launch(chains[c], plan.Stage);
            leaps = Math.Max(leaps, chains[c].LeapfrogSteps);
        }

        for (int leap = 0; leap < leaps && space.Dimension > 0; leap++)
        {
            Kick(leap, thenMove: true);
            _posterior.Evaluate(_there);
            Kick(leap, thenMove: false);
        }

        for (int c = 0; c < chains.Length; c++)
        {
            Decide(c);
        }
    }

    /// <summary>
    /// The leaps for a chain that accepted this share of its trajectories of two. The less normal the target, the more it needs.
    /// </summary>
    public static int LeapfrogStepsFor(double acceptance) => acceptance < 0.65 ? 5 : acceptance < 0.82 ? 3 : 2;

    private Trajectory Launch(Chain chain, Stage stage)
    {
        double u = chain.Random.NextUniform();
        double caution = stage == Stage.BurnIn ? u : Math.Min(1, u / CautiousShare);
        Trajectory trajectory = new() { Kappa = 2 * Math.Pow(caution * Math.Sin(Turn / chain.LeapfrogSteps / 2), 2) };
        for (int i = 0; i < space.Dimension; i++)
        {
            trajectory.Velocity[i] = Math.Sqrt(trajectory.Variance) * chain.Random.NextNormal();
        }

        trajectory.FirstEnergy = trajectory.Energy;
        return trajectory;
    }

    private void Kick(int leap, bool thenMove)
    {
        for (int c = 0; c < chains.Length; c++)
        {
            if (leap < chains[c].LeapfrogSteps)
            {
                ref Trajectory trajectory = ref _trajectories[c];
                Coordinates force = chains[c].MassMatrix.Whiten(_there[c].Gradient);
                double cap = Math.Min(1, LargestForce / Math.Sqrt(Coordinates.Dot(force, force)));
                trajectory.Velocity = trajectory.Velocity.Plus(trajectory.Kappa * cap, force);
                _there[c].Position = thenMove ? chains[c].MassMatrix.Move(_there[c].Position, trajectory.Velocity) : _there[c].Position;
            }
        }
    }

    private void Decide(int c)
    {
        Chain chain = chains[c];
        double logRatio = _there[c].LogDensity - _here[c].LogDensity + _trajectories[c].FirstEnergy - _trajectories[c].Energy;
        bool accepted = chain.Random.Accepts(logRatio);
        chain.ParameterMoves += accepted ? 1 : 0;

        ref readonly Point next = ref accepted ? ref _there[c] : ref _here[c];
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
                step[i] = steps[c] = Math.CopySign(CurvatureStep, chains[c].Random.NextUniform() - 0.5);
                _there[c].Position = chains[c].MassMatrix.Move(_here[c].Position, step);
            }

            _posterior.Evaluate(_there);
            for (int c = 0; c < chains.Length; c++)
            {
                chains[c].MassMatrix.Measure(i, steps[c], _here[c].Gradient, _there[c].Gradient);
            }
        }

        foreach (Chain chain in chains)
        {
            chain.MassMatrix.Update(weight);
        }
    }

    private struct Trajectory
    {
        public Coordinates Velocity;
        public double Kappa;
        public double FirstEnergy;

        public readonly double Variance => Kappa * (2 - Kappa);

        public readonly double Energy => Coordinates.Dot(Velocity, Velocity) / (2 * Variance);
    }
}
