using System.Runtime.CompilerServices;
using SvFast.Samplers;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Multivariate.Full;

/// <summary>
/// A Hamiltonian move of the parameters together with the path's innovations u. Given the path, the volatilities' parameters can hardly
/// move, and the more series there are the less. The gradient is one pass back through the days.
/// </summary>
internal sealed class FullJointStep<V>
    where V : unmanaged, ILanes<V>
{
    private const int LeapfrogSteps = 40;
    private const float TargetAcceptance = 0.8f, StepRate = 0.15f, VarianceRate = 0.025f, FirstStep = 0.02f;

    private readonly FullChains<V> _chains;
    private readonly int _p;
    private readonly FullCoordinates<V> _gradient, _momentum, _means, _variances;
    private readonly AlignedBuffer<V> _innovations, _momenta, _e, _z, _byStates, _stepSizes;
    private V _step = FirstStep;

    public FullJointStep(FullChains<V> chains)
    {
        _chains = chains;
        _p = chains.Series;
        int cells = chains.Observed.Length;
        _gradient = new FullCoordinates<V>(_p);
        _momentum = new FullCoordinates<V>(_p);
        _means = new FullCoordinates<V>(_p);
        _variances = new FullCoordinates<V>(_p);
        _innovations = new AlignedBuffer<V>(cells);
        _momenta = new AlignedBuffer<V>(cells);
        _e = new AlignedBuffer<V>(cells);
        _z = new AlignedBuffer<V>(cells);
        _byStates = new AlignedBuffer<V>(_p);
        _stepSizes = new AlignedBuffer<V>(_gradient.All.Length);

        // First guesses at the coordinates' variances, the inverse of a diagonal mass matrix. They are zero for those that never move.
        _variances.All[..(3 * _p)].Fill(0.04f);
        for (int i = 0; i < _p; i++)
        {
            for (int j = 0; j < _p; j++)
            {
                _variances.Whitener[i, j] = j < i ? 1f / chains.Days : 0f;
                _variances.Leverage[i, j] = 0.3f / chains.Days;
                _variances.Noise[i, j] = j < i ? 0.3f / chains.Days : j == i ? 0.01f : 0f;
            }
        }
    }

    /// <summary>Returns the mask of the chains that moved.</summary>
    [MethodImpl(AggressiveOptimization)]
    public V Take(Stage stage)
    {
        FullPoint<V> point = _chains.ResetProposal();
        V step = DrawMomenta();

        // Twice the change in energy, but for the prior's part. It sums over many days, so it needs the extra precision.
        LaneSum<V> energy = default;
        AddKinetic(ref energy, -1f);
        AdvancePath(point, 0f, ref energy, -1f);
        V logRatio = -Kick(point, step, 0.5f);
        for (int taken = 1; taken <= LeapfrogSteps; taken++)
        {
            Span<V> position = point.At.All;
            for (int k = 0; k < position.Length; k++)
            {
                position[k] = V.MultiplyAdd(_stepSizes.Span[k], _momentum.All[k], position[k]);
            }

            point.Unpack();
            AdvancePath(point, step, ref energy, taken < LeapfrogSteps ? 0f : 1f);
            V logPrior = Kick(point, step, taken < LeapfrogSteps ? 1 : 0.5f);
            logRatio += taken < LeapfrogSteps ? 0f : logPrior;
        }

        AddKinetic(ref energy, 1f);
        logRatio = V.MultiplyAdd(energy.Rounded, -0.5f, logRatio);
        V accepted = _chains.Accepts(logRatio);
        Lanes.CopyWhere<V>(accepted, _chains.ProposedPath, _chains.Path);
        _chains.Current.CopyWhere(accepted, point);
        if (stage != Stage.Sampling)
        {
            Adapt(logRatio, stage);
        }

        return accepted;
    }

    /// <summary>Finds the path's innovations, draws the momenta, and returns a step size that is jittered below the adapted one.</summary>
    [MethodImpl(AggressiveOptimization)]
    private V DrawMomenta()
    {
        for (int t = 0; t < _chains.Days; t++)
        {
            _chains.EvaluateDay(_chains.Path, t, withGradient: false);
            _chains.Shocks[_p..].CopyTo(_chains.Row(_innovations.Span, t));
        }

        V uniform = 0f;
        _chains.NextRandom().FillUniform(new(ref uniform));
        _chains.NextRandom().FillNormal(_momenta.Span);
        _chains.NextRandom().FillNormal(_momentum.All);
        V step = _step * (1f - (uniform * uniform * uniform * 0.9f));
        for (int k = 0; k < _stepSizes.Span.Length; k++)
        {
            _stepSizes.Span[k] = step * V.Sqrt(_variances.All[k]);
        }

        return step;
    }

    [MethodImpl(AggressiveOptimization)]
    private void AddKinetic(ref LaneSum<V> energy, float sign)
    {
        energy.Add(LaneAlgebra.Dot<V>(_momentum.All, _momentum.All) * sign);
        for (int t = 0; t < _chains.Days; t++)
        {
            ReadOnlySpan<V> momenta = _chains.Row(_momenta.Span, t);
            energy.Add(LaneAlgebra.Dot(momenta, momenta) * sign);
        }
    }

    /// <summary>
    /// The leapfrog's position update of the innovations, u ← u + step × momentum. It writes the path that they give at the point, and adds
    /// a multiple of that path's deviance to the energy.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private void AdvancePath(FullPoint<V> point, V step, ref LaneSum<V> energy, float multiple)
    {
        Span<V> path = _chains.ProposedPath, returns = _chains.Returns, innovations = _innovations.Span, momenta = _momenta.Span;
        Span<V> e = _e.Span, z = _z.Span, noise = point.Noise.Span;
        point.At.Start.CopyTo(path);
        for (int k = 0, p = _p; k < returns.Length; k += p)
        {
            Span<V> u = innovations.Slice(k, p);
            Span<V> next = path.Slice(k + p, p);
            V deviance =
                point.Standardise(returns.Slice(k, p), _chains.Observed.AsSpan(k, p), path.Slice(k, p), e.Slice(k, p), z.Slice(k, p));
            point.Predict(path.Slice(k, p), z.Slice(k, p), next);
            for (int i = 0; i < u.Length; i++)
            {
                V innovation = V.MultiplyAdd(step, momenta[k + i], u[i]);
                u[i] = innovation;
                next[i] = next[i] + LaneAlgebra.Dot<V>(noise.Slice(i * p, i + 1), u);
                deviance = V.MultiplyAdd(innovation, innovation, deviance);
            }

            energy.Add(deviance * multiple);
        }
    }

    /// <summary>The leapfrog's momentum update, momentum ← momentum + fraction × step × gradient. It returns the log prior.</summary>
    [MethodImpl(AggressiveOptimization)]
    private V Kick(FullPoint<V> point, V step, float fraction)
    {
        _gradient.All.Clear();
        _byStates.Span.Clear();
        for (int t = _chains.Days - 1; t >= 0; t--)
        {
            BackpropagateDay(point, t * _p, step * fraction);
        }

        _byStates.Span.CopyTo(_gradient.Start);
        V logPrior = _chains.Prior.AddGradient(point, _gradient);
        for (int k = 0; k < _stepSizes.Span.Length; k++)
        {
            _momentum.All[k] = V.MultiplyAdd(_stepSizes.Span[k] * fraction, _gradient.All[k], _momentum.All[k]);
        }

        return logPrior;
    }

    /// <summary>
    /// One day of the backward pass, for the day whose first cell is <paramref name="k"/>. It turns the derivative by the next day's states
    /// into that by this day's, adds the day's part of the gradient, and updates the momenta of its innovations.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private void BackpropagateDay(FullPoint<V> point, int k, V step)
    {
        int p = _p;
        ReadOnlySpan<V> u = _innovations.Span.Slice(k, p);
        ReadOnlySpan<V> e = _e.Span.Slice(k, p);
        ReadOnlySpan<V> z = _z.Span.Slice(k, p);
        ReadOnlySpan<V> phi = point.Phi;
        ReadOnlySpan<V> states = _chains.ProposedPath.Slice(k, p);
        ReadOnlySpan<V> noise = point.Noise.Span;
        Span<V> byStates = _byStates.Span;
        Span<V> byZ = _chains.ByZ;
        Span<V> byE = _chains.ByE;
        Span<V> momenta = _momenta.Span.Slice(k, p);
        Span<V> byLevels = _gradient.Levels, byPhi = _gradient.Persistence;
        Span<V> byWhitener = _gradient.Whitener.Span, byLeverage = _gradient.Leverage.Span, byNoise = _gradient.Noise.Span;
        point.Backpropagate(byStates, z, byZ, byE);
        for (int i = 0; i < p; i++)
        {
            V byNext = byStates[i];
            V kick = byNext * step;
            V shock = byZ[i];
            V byH = FullPoint<V>.ByLogVariance(_chains.Observed[k + i], e[i], byE[i]);
            momenta[i] -= step * u[i];
            LaneAlgebra.AddScaled(byNext, z, byLeverage[(i * p)..]);
            for (int j = 0, place = i * p; j <= i; j++, place++)
            {
                momenta[j] = V.MultiplyAdd(kick, noise[place], momenta[j]);
                byNoise[place] = V.MultiplyAdd(byNext, u[j], byNoise[place]);
                byWhitener[place] = V.MultiplyAdd(shock, e[j], byWhitener[place]);
            }

            byLevels[i] += byH;
            byPhi[i] = V.MultiplyAdd(byNext, states[i], byPhi[i]);
            byStates[i] = V.MultiplyAdd(phi[i], byNext, byH);
        }
    }

    /// <summary>Adapts the step size throughout the warm-up, and the coordinates' variances in its middle third.</summary>
    private void Adapt(V logRatio, Stage stage)
    {
        V acceptance = LaneMath.Exp2OfNegative(V.Min(logRatio, 0f) * LaneMath.Log2E) & V.LessThan(-100f, logRatio);
        float rate = stage == Stage.AdaptingMassMatrix ? StepRate : 3 * StepRate;
        _step = V.Min(_step * LaneMath.Exp2((acceptance - TargetAcceptance) * rate), 0.3f);
        Span<V> position = _chains.Current.At.All, means = _means.All, variances = _variances.All;
        for (int k = 0; k < position.Length && stage != Stage.AdaptingMassMatrix; k++)
        {
            V offset = position[k] - means[k];
            means[k] += offset * (stage == Stage.BurnIn ? 0.2f : VarianceRate);
            variances[k] += stage == Stage.BurnIn
                ? 0f
                : (((offset * offset) - variances[k]) * VarianceRate) & LaneMath.IsNonzero(variances[k]);
        }
    }
}
