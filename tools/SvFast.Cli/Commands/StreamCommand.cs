using System.CommandLine;
using SvFast.Cli.Analyses;
using SvFast.Cli.Options;
using SvFast.Cli.Univariate;
using SvFast.Data;
using SvFast.Data.Writing;

namespace SvFast.Cli.Commands;

internal sealed class StreamCommand : Verb
{
    private readonly Option<string> _fit, _batch, _state;
    private readonly PositionOptions _position;
    private readonly FlaggedOption _flagged;
    private readonly Option<long?> _seed;
    private readonly LevelsOption _levels;
    private readonly SideOption _side;
    private readonly FilterChoice _filter;
    private readonly ModelChoice _model;

    public StreamCommand()
        : base(
            "stream", "Read a return or a price per line, and answer each with the next day's risk as a line of JSON.",
            "stream --fit results/fit.json --state live.json")
    {
        _fit = this.Option<string>("--fit", "FILE", "The saved fit whose series the stream continues.");
        _batch =
            this.Option<string>("--batch", "DIR", "A batch folder, all of whose series the stream continues. Lines name their series.");
        _state = this.Option<string>("--state", "FILE", "Keep the filter's state there, and resume from it if it exists.");
        FutureRegressorOptions futureRegressors = new(this);
        _levels = new LevelsOption(this);
        _side = new SideOption(this);
        _position = new PositionOptions(this);
        _flagged = new FlaggedOption(this);
        _filter = new FilterChoice(this, "0");
        _seed = this.SeedOption();
        this.JsonFlag().Hidden = true;
        ModelOptions common = new ModelOptions(this).WithoutFit();
        MultivariateOptions multivariate = new(this, common, withWeights: true, withSeries: true, _position);
        _model = new ModelChoice(common, multivariate, _fit, futureRegressors);
        this.AcceptThreads();
    }

    public override void Run(ParseResult parsed, Terminal terminal)
    {
        parsed.Exclusive(_fit, _model.OfModel);
        parsed.Exclusive(_batch, [_fit, _position.Holdings, .. _model.OfModel, .. _model.FutureRegressors!.All]);
        ChosenPosition? position = _position.Read(parsed);
        RiskRequest request = new(_levels.Read(parsed, terminal), _side.Read(parsed), position?.Position)
        {
            FlaggedAsMissing = _flagged.IsMissing(parsed),
        };
        FilterOptions options = _filter.Read(parsed, new() { Seed = parsed.GetValue(_seed) ?? FitOptions.DefaultSeed });
        string? state = parsed.GetValue(_state);
        if (parsed.GetValue(_batch) is { } batch)
        {
            using var book = RiskBook.Open(batch, new() { StatePath = state, Filter = options }, terminal.Cancellation);
            _filter.Check(parsed, book.Model);
            BookStream stream = new(book, terminal);
            stream.WarnOfSeries();
            AnswerLines(stream, request, position, state, terminal);
            return;
        }

        ChosenModel model = _model.Read(parsed, terminal);
        if (request.FlaggedAsMissing && model is not ChosenUnivariateModel)
        {
            throw new UsageException("--flagged is for the ticks of one series; drop it.");
        }

        terminal.Warn(model.SavedFitWarnings);
        StreamFilter filter = model.CreateStreamFilter(options);
        using IDisposable? stateLock = state is null ? null : FileLock.TakeForState(state);
        if (Path.Exists(state) && !filter.TryResume(state))
        {
            throw new DataFileException($"{state}: belongs to another fit or other filter options; give those, or choose a new --state.");
        }

        model.CheckFilterOptions(_filter);
        filter.LoadFutureRegressors();
        AnswerLines(filter, request, position, state, terminal);
    }

    /// <summary>Answers until the input ends.</summary>
    private static void AnswerLines(ILineStream stream, RiskRequest request, ChosenPosition? position, string? path, Terminal terminal)
    {
        if (position is not null)
        {
            stream.CheckUnits(position);
        }

        StreamState? state = path is null ? null : new(stream, path, request, terminal);
        foreach (List<string> lines in LineReader.ReadBatches(terminal.Input))
        {
            terminal.Cancellation.ThrowIfCancellationRequested();
            if (state is not null)
            {
                state.Answer(lines);
                continue;
            }

            lines.ForEach(line => terminal.Output.Write(LineAnswer.Of(stream, line, request).Text));
            terminal.Output.Flush();
        }

        // A signal to a whole pipeline also ends the input.
        terminal.Cancellation.ThrowIfCancellationRequested();
    }
}
