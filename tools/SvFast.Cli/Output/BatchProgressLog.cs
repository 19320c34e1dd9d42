using SvFast.Data;

namespace SvFast.Cli.Output;

/// <summary>A batch's progress with the time left: a bar on a terminal, and a plain line now and then in a scheduler's log.</summary>
internal sealed class BatchProgressLog(Terminal terminal) : IProgress<BatchProgress>, IDisposable
{
    private const double SecondsBetweenLines = 15;

    private readonly ProgressBar _bar = new(terminal, "Fitting");
    private double _started, _lastLine;

    /// <summary>The series that this run has finished.</summary>
    public int Fitted { get; private set; }

    public void Report(BatchProgress value)
    {
        Fitted = value.Done;
        if (value.Done == 0)
        {
            _started = terminal.Seconds;
            _lastLine = _started;
            return;
        }

        var left = TimeSpan.FromSeconds(Math.Ceiling((terminal.Seconds - _started) / value.Done * (value.Total - value.Done)));
        string detail = $"{value.Done} of {value.Total} series, about {left:c} left";
        _bar.Draw((double)value.Done / value.Total, $"  {detail}");
        if (!terminal.IsInteractive && terminal.Seconds >= _lastLine + SecondsBetweenLines)
        {
            terminal.Error.WriteLine(detail);
            _lastLine = terminal.Seconds;
        }
    }

    public void Dispose() => _bar.Dispose();
}
