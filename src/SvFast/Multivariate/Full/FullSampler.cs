using SvFast.Fitting;
using SvFast.Models;
using SvFast.Parameters;
using SvFast.Samplers;
using SvFast.Simd;

namespace SvFast.Multivariate.Full;

/// <summary>
/// The samplers of Omori (2008), with a chain in each lane: the path in blocks or a day at a time, and then the parameters
/// given the path. The block sampler adds a joint move of the two.
/// </summary>
internal sealed class FullSampler<V> : MultivariateSampler
    where V : unmanaged, ILanes<V>
{
    // A flat path would drag the shocks' covariance to zero, so the path gets these sweeps to itself first.
    private const int StartingSweeps = 40;

    private readonly FullStructure _structure;
    private readonly double[] _scales;
    private readonly FullChains<V> _chains;
    private readonly FullPathStep<V> _path;
    private readonly FullParameterStep<V> _parameters;
    private readonly FullJointStep<V>? _joint;

    public FullSampler(FullStructure structure, MultivariateData data, RunPlan plan, int[] chains)
        : base(chains.Length)
    {
        Chain[] own = Array.ConvertAll(chains, chain => new Chain(0, new(plan.Options.Seed, chain), plan.Warmup));
        _structure = structure;
        _scales = data.Scales;
        _chains = new FullChains<V>(own, structure.Model.Priors, data);
        _path = new FullPathStep<V>(_chains, plan.Options.Seed, plan.Sampler == Sampler.SingleMove);
        _parameters = new FullParameterStep<V>(_chains);
        _joint = plan.Sampler == Sampler.Block ? new(_chains) : null;
        ParameterSpace space = new(ModelRegistry.Sv with { Priors = structure.Model.Priors }, Role.State);
        FullCoordinates<V> at = _chains.Current.At;
        for (int i = 0; i < _scales.Length; i++)
        {
            at.Whitener[i, i] = 1f;
            for (int lane = 0; lane < own.Length; lane++)
            {
                SvParameters start = default;
                double logScale = 2 * Math.Log(_scales[i]);
                space.Start(logScale, null, own[lane].Random, ref start);
                Lanes.At(ref at.Levels[i], lane) = (float)(start.Mu - logScale);
                Lanes.At(ref at.Persistence[i], lane) = (float)Math.Atanh(start.Phi);
                Lanes.At(ref at.Noise[i, i], lane) = (float)Math.Log(start.Sigma);
            }
        }

        _chains.Current.Unpack();
    }

    public override void Load(int chain, ReadOnlySpan<double> rows)
    {
        for (int cell = 0; cell < rows.Length; cell++)
        {
            ref float value = ref Lanes.At(ref _chains.Returns[cell], chain);
            value = _chains.Observed[cell] ? ReturnLanes<V>.Narrow(rows[cell]) : value;
        }
    }

    public override void Sweep()
    {
        for (int sweep = 0; sweep < StartingSweeps && _chains.Chains[0].Sweeps == 0; sweep++)
        {
            _path.Take(shortSteps: true);
        }

        Stage stage = default;
        foreach (Chain chain in _chains.Chains)
        {
            stage = chain.BeginSweep().Stage;
        }

        V days = _path.Take(stage == Stage.BurnIn);
        V moved = _parameters.Take();
        moved = _joint?.Take(stage) ?? moved;
        for (int lane = 0; lane < Chains; lane++)
        {
            _chains.Chains[lane].PathMoves += Lanes.Get(days, lane) / (_chains.Days + 1);
            _chains.Chains[lane].ParameterMoves -= Lanes.IntAt(ref moved, lane);
        }
    }

    public override void CopyValues(int chain, Span<double> values)
    {
        LaneMatrix<V> root = _chains.Current.Root;
        int p = _scales.Length;
        double Covariance(int i, int j)
        {
            double sum = 0;
            for (int k = 0; k <= j; k++)
            {
                sum += (double)Lanes.Get(root[i, k], chain) * Lanes.Get(root[j, k], chain);
            }

            return sum;
        }

        for (int i = 0; i < 2 * p; i++)
        {
            for (int j = 0; j < i; j++)
            {
                values[_structure.Correlation(i, j)] = Covariance(i, j) / Math.Sqrt(Covariance(i, i) * Covariance(j, j));
            }
        }

        for (int i = 0; i < p; i++)
        {
            values[_structure.Mu + i] = Math.Log(Covariance(i, i)) + (2 * Math.Log(_scales[i]));
            values[_structure.Phi + i] = Lanes.Get(_chains.Current.Phi[i], chain);
            values[_structure.Sigma + i] = Math.Sqrt(Covariance(p + i, p + i));
        }
    }

    public override void CopyStates(int chain, int day, Span<double> states)
    {
        for (int i = 0; i < states.Length; i++)
        {
            states[i] = Lanes.Get(_chains.Row(_chains.Path, day)[i], chain);
        }
    }

    public override (double Parameters, double Path) Acceptance(int chain) =>
        (_chains.Chains[chain].ParameterAcceptance, _chains.Chains[chain].PathAcceptance);
}
