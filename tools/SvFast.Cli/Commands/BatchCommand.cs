using System.CommandLine;
using System.Runtime.CompilerServices;
using SvFast.Cli.Options;
using SvFast.Cli.Output;
using SvFast.Data;

namespace SvFast.Cli.Commands;

internal sealed class BatchCommand : Verb
{
    private const int LargeHeap = 64 << 20;

    private readonly Option<string> _out, _warmStart;
    private readonly Option<bool> _replace;
    private readonly ShardOptions _shard;
    private readonly LevelsOption _levels;
    private readonly SideOption _side;
    private readonly BatchOutput _output;
    private readonly ModelOptions _model;
    private readonly RunOptions _run;
    private readonly InputOptions _input;

    public BatchCommand()
        : base(
            "batch", "Fit every series of a panel, or of a folder of files. Run it again to finish an interrupted run.",
            "batch panel.csv --model risk --ess 400 --out tonight")
    {
        _out = this.Option<string>("--out", "DIR", "The folder for summary.csv, report.html and a fit per series.");
        _warmStart = this.Option<string>("--warm-start", "DIR", "Start from the fits of an earlier batch, with a shorter warm-up.");
        _replace = this.Flag("--replace", "If DIR holds a batch of other data or options, refit what differs.");
        _shard = new ShardOptions(this);
        _levels = new LevelsOption(this);
        _side = new SideOption(this);
        _output = new BatchOutput(this);
        _model = new ModelOptions(this);
        _run = new RunOptions(this);
        _input = new InputOptions(this);
        _out.Required = true;
    }

    public override void Run(ParseResult parsed, Terminal terminal)
    {
        SvModel model = _model.Read(parsed);
        BatchOptions options = new()
        {
            Fit = _run.Read(parsed),
            Levels = _levels.Read(parsed, terminal),
            Side = _side.Read(parsed),
            Shard = _shard.Read(parsed, terminal.Environment),
            MeasureIsOptional = _model.Measure.IsOptional(parsed, model),
            Replace = parsed.GetValue(_replace),
            WarmStart = parsed.GetValue(_warmStart) is { } earlier ? BatchFolder.Open(earlier) : null,
        };
        RunOptions.SuggestGuided(model, options.Fit, terminal);
        (model, SeriesPanel panel) = ReadShard(parsed, model, options.Shard, terminal);
        ReleaseMemory();
        using BatchProgressLog log = new(terminal);
        var folder = BatchFolder.Run(parsed.GetRequiredValue(_out), model, panel, options, log, terminal.Cancellation);
        log.Dispose();
        _output.Write(parsed, folder, options.Shard, log.Fitted, terminal);
    }

    // The collector would keep the memory of a large file's text, and of the other shards' series, for as long as the fits take.
    private static void ReleaseMemory()
    {
        if (GC.GetTotalMemory(forceFullCollection: false) > LargeHeap)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }

    /// <summary>Settles the model on the whole panel, and keeps the shard's part. The caller's frame then holds none of the rest.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private (SvModel Model, SeriesPanel Panel) ReadShard(ParseResult parsed, SvModel model, Shard shard, Terminal terminal)
    {
        SeriesPanel panel = _input.ReadPanel(parsed, _model.Measure.Source(parsed, model), terminal);
        model = _model.Measure.Settle(parsed, model, panel, terminal);
        panel = _model.Regression.WithRows(panel, terminal);
        terminal.Warn(DateWarnings.Of(model, panel));
        return (model, panel.For(shard));
    }
}
