namespace SvFast.Cli.Output;

/// <summary>
/// A one-line bar on a terminal's standard error. It appears only if the work takes a while, and wipes itself afterwards.
/// </summary>
internal sealed class ProgressBar(Terminal terminal, string label) : IProgress<double>, IProgress<FitProgress>, IDisposable
{
    private const int Width = 30;
    private const double DelaySeconds = 0.5;

    private int _shown;

    /// <summary>Does some work under a bar, which is gone before the result is returned.</summary>
    public static T Over<T>(Terminal terminal, string label, Func<ProgressBar, T> work)
    {
        using ProgressBar bar = new(terminal, label);
        return work(bar);
    }

    public void Report(double value) => Draw(value, "");

    public void Report(FitProgress value) => Draw(value.Fraction, value.Ess is { } ess ? $"  ESS {ess:F0}" : "");

    public void Dispose()
    {
        terminal.Error.Write(_shown > 0 ? $"\r{new string(' ', _shown)}\r" : "");
        _shown = 0;
    }

    public void Draw(double fraction, string detail)
    {
        if (terminal.IsInteractive && terminal.Seconds >= DelaySeconds)
        {
            string line = $"{label} [{new string('#', (int)(fraction * Width)).PadRight(Width, '.')}] {100 * fraction,3:F0}%{detail}";
            terminal.Error.Write($"\r{line.PadRight(_shown)}");
            _shown = Math.Max(_shown, line.Length);
        }
    }
}
