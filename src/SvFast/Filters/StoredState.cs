using System.Runtime.CompilerServices;

namespace SvFast.Filters;

/// <summary>A <see cref="FilterState"/> in arrays of its own.</summary>
internal sealed class StoredState
{
    private readonly float[] _means, _logWeights, _laterMeans;
    private long _days;
    private double _origin, _deviation;
    private double? _collapsedCount;
    private int _count;

    /// <summary>Copies a state, with room for so many components.</summary>
    public StoredState(int capacity, FilterState state)
    {
        _means = new float[capacity];
        _logWeights = new float[capacity];
        _laterMeans = new float[state.LaterMeans.Length];
        State = state;
    }

    public StoredState(FilterState state)
        : this(state.Means.Length, state)
    {
    }

    public FilterState State
    {
        get => new(_days, _origin, _deviation, _means.AsSpan(0, _count), _logWeights.AsSpan(0, _count))
        {
            LaterMeans = _laterMeans,
            CollapsedCount = _collapsedCount,
        };

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        set
        {
            _days = value.Days;
            _origin = value.Origin;
            _deviation = value.Deviation;
            _collapsedCount = value.CollapsedCount;
            _count = value.Means.Length;
            value.Means.CopyTo(_means);
            value.LogWeights.CopyTo(_logWeights);
            value.LaterMeans.CopyTo(_laterMeans);
        }
    }
}
