namespace SvFast.Models;

/// <summary>A model with a value for every parameter: what is simulated and filtered.</summary>
internal sealed class FixedModel(Specification model, in SvParameters parameters)
{
    /// <summary>A field, so that its hundreds of bytes are never copied to be read.</summary>
    public readonly SvParameters Parameters = parameters;

    public ObservationModel Observation { get; } = model.Observation;

    public StateEquation State { get; } = model.State.At(parameters);

    public bool HasMeasure { get; } = model.HasMeasure;

    /// <summary>Var(y | h) / exp h.</summary>
    public double ErrorVariance { get; } = model.Observation.Variance(parameters);

    /// <summary>Whether a return is normal around zero given one autoregression that is its log variance, as in sv and asv.</summary>
    public bool IsBasic => Observation.IsNormal && Parameters.Beta == 0 && State is { Components: 1, IsLinear: true };
}
