namespace SvFast.Calibration;

/// <summary>An error that calibration must catch.</summary>
internal sealed record PlantedError
{
    /// <summary>Added to every draw of ρ.</summary>
    public double RhoBias { get; init; }

    /// <summary>Whether the fit leaves out the Jacobian of its change of variable from σ² to log σ².</summary>
    public bool DropsJacobian { get; init; }
}
