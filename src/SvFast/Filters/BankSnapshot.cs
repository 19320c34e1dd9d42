using System.Runtime.CompilerServices;

namespace SvFast.Filters;

/// <summary>Room for a copy of a bank's state, so that a tick can be undone without allocating.</summary>
internal sealed class BankSnapshot(FilterBank bank)
{
    private readonly StoredState[] _states = Array.ConvertAll(bank.Filters, filter => new StoredState(filter.MostComponents, filter.State));
    private readonly double[] _logWeights = new double[bank.Filters.Length], _lags = new double[bank.MeanEquation.Lags.Length];
    private ReadOnlyMemory<double> _meanRows, _varianceRows;

    /// <summary>Copies the state of the bank.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Take(FilterBank source)
    {
        for (int i = 0; i < _states.Length; i++)
        {
            _states[i].State = source.Filters[i].State;
        }

        source.LogWeights.CopyTo(_logWeights);
        source.MeanEquation.Lags.CopyTo(_lags, 0);
        _meanRows = source.MeanEquation.Regressors.Rows;
        _varianceRows = source.VarianceRegressors.Rows;
    }

    public void CopyFrom(BankSnapshot source)
    {
        for (int i = 0; i < _states.Length; i++)
        {
            _states[i].State = source._states[i].State;
        }

        source._logWeights.CopyTo(_logWeights, 0);
        source._lags.CopyTo(_lags, 0);
        _meanRows = source._meanRows;
        _varianceRows = source._varianceRows;
    }

    public void RestoreTo(FilterBank target)
    {
        for (int i = 0; i < _states.Length; i++)
        {
            target.Filters[i].State = _states[i].State;
        }

        target.LogWeights = _logWeights;
        _lags.CopyTo(target.MeanEquation.Lags, 0);
        target.MeanEquation.Regressors.Rows = _meanRows;
        target.VarianceRegressors.Rows = _varianceRows;
    }
}
