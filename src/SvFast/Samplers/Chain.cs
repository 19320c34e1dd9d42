using System.Diagnostics;
using SvFast.Models;
using SvFast.Parameters;
using SvFast.Simd;

namespace SvFast.Samplers;

/// <summary>The scalar state of one Markov chain. Its path lives in a lane of a <see cref="ChainBlock{V}"/>.</summary>
internal sealed class Chain(int dimension, RandomStream random, int warmup)
{
    /// <summary>The chain's state, and the outcome of the parameter step, which the exact correction may yet refuse.</summary>
    public ChainState Current, Proposed;

    private Stage _stage;
    private long _sweepsInStage;

    public RandomStream Random { get; } = random;

    public MassMatrix MassMatrix { get; } = new(dimension);

    /// <summary>Where to start, if an earlier fit says so.</summary>
    public SvParameters? Guess { get; init; }

    public long Sweeps { get; private set; }

    /// <summary>The number of leapfrog steps in the parameter step.</summary>
    public int LeapfrogSteps { get; private set; } = 2;

    /// <summary>The log of the squared scale by which the lane's returns are divided. The kernels see μ less this.</summary>
    public double LogScale { get; set; }

    /// <summary>The days in the chain's series.</summary>
    public int Length { get; set; }

    /// <summary>Those of them that have a return.</summary>
    public int Observations { get; set; }

    /// <summary>The signed step size of the guided random walk on ν or τ².</summary>
    public double TailStep { get; set; } = 0.3;

    /// <summary>The law of the errors, if the model estimates it.</summary>
    public IErrorState? Errors { get; init; }

    /// <summary>The log of the exact density of the current state over the mixture's.</summary>
    public double LogWeight { get; set; }

    /// <summary>Accepted parameter steps in the current stage.</summary>
    public double ParameterMoves { get; set; }

    /// <summary>
    /// Accepted paths in the current stage. A sampler that moves part of a path adds the fraction of the days that moved.
    /// </summary>
    public double PathMoves { get; set; }

    /// <summary>The paths that the exact correction has refused since it last accepted one.</summary>
    public int Refusals { get; set; }

    public double ParameterAcceptance => ParameterMoves / _sweepsInStage;

    public double PathAcceptance => PathMoves / _sweepsInStage;

    /// <summary>Random lanes, each seeded by its own chain.</summary>
    public static LaneRandom<V> NextRandom<V>(Chain[] chains)
        where V : unmanaged, ILanes<V>
    {
        Debug.Assert(chains.Length <= V.Count, "Every chain needs a lane.");
        LaneRandom<V> random = default;
        for (int lane = 0; lane < chains.Length; lane++)
        {
            random.Seed(lane, chains[lane].Random);
        }

        return random;
    }

    /// <summary>Gives a free μ a value that another step has drawn. The path, which is h − μ, stays.</summary>
    public void SetMu(ParameterSpace space, double mu)
    {
        Current.Parameters = Current.Parameters with { Mu = mu };
        if (space.CollapsedMu is null)
        {
            Current.Position[0] = space.Unconstrain(0, Current.Parameters);
        }
    }

    /// <summary>Counts a sweep that is about to be made, and says what it is to do.</summary>
    public SweepPlan BeginSweep()
    {
        var plan = SweepPlan.For(Sweeps, warmup);
        Sweeps++;
        if (plan.Stage != _stage)
        {
            LeapfrogSteps = plan.Stage == Stage.AdaptingMassMatrix ? ParameterStep.LeapfrogStepsFor(ParameterAcceptance) : LeapfrogSteps;
            _stage = plan.Stage;
            _sweepsInStage = 0;
            ParameterMoves = 0;
            PathMoves = 0;
        }

        _sweepsInStage++;
        return plan;
    }
}

/// <summary>Every parameter, and the position of the state's in their <see cref="ParameterSpace"/>.</summary>
internal struct ChainState
{
    public Coordinates Position;

    public SvParameters Parameters;
}
