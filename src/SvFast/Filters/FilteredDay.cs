namespace SvFast.Filters;

/// <summary>What a filter made of a day. The figures of a missing return or measure are zero.</summary>
/// <param name="LogDensity">The log predictive density of the return alone.</param>
/// <param name="MeasureLogDensity">That of the log measure, given the return too.</param>
/// <param name="MeasureResidual">The log measure, standardised by the mean and deviation of that law.</param>
/// <param name="Variance">E exp h of the day, given both.</param>
internal readonly record struct FilteredDay(double LogDensity, double MeasureLogDensity, double MeasureResidual, double Variance)
{
    public double JointLogDensity => LogDensity + MeasureLogDensity;
}
