using System.Runtime.InteropServices;
using SvFast.Native.Multivariate;
using SvFast.Native.Options;
using SvFast.Native.Results;
using SvFast.Native.Univariate;
using static SvFast.Native.Interop.Failures;
using static SvFast.Native.Interop.Pointers;

namespace SvFast.Native.Interop;

/// <summary>The functions of svfast.h, but for those of a tick. The header documents them.</summary>
internal static unsafe class Exports
{
    // What each thread was last given. Holding it here keeps the pointer valid.
    [ThreadStatic]
    private static byte[]? LentJson, LentNames;

    [ThreadStatic]
    private static double[]? LentValues;

    [UnmanagedCallersOnly(EntryPoint = "svfast_engine_last_error")]
    private static byte* LastError() => LastMessage;

    [UnmanagedCallersOnly(EntryPoint = "svfast_engine_data")]
    private static Status Data(double* returns, nuint days, nuint series, long* data) =>
        Create(data, () => new Input(ReadMatrix(returns, days, series)));

    [UnmanagedCallersOnly(EntryPoint = "svfast_engine_data_set")]
    private static Status DataSet(long data, byte* name, double* values, nuint rows, nuint columns) =>
        Catch(() => Handles.Get<Input>(data, "data").Set(ReadText(name), ReadMatrix(values, rows, columns)));

    [UnmanagedCallersOnly(EntryPoint = "svfast_engine_fit")]
    private static Status Fit(long data, byte* options, nint progress, nint context, long* fit) =>
        RunOnData(data, options, new(progress, context), fit, (input, given, job) => Analysis.Of(input, given).Fit(given, job));

    [UnmanagedCallersOnly(EntryPoint = "svfast_engine_batch")]
    private static Status Batch(long data, byte* options, nint progress, nint context, long* result) =>
        RunOnData(data, options, new(progress, context), result, BatchFits.Run);

    [UnmanagedCallersOnly(EntryPoint = "svfast_engine_compare")]
    private static Status Compare(long data, byte* options, nint progress, nint context, long* result) =>
        RunOnData(data, options, new(progress, context), result, Comparisons.Run);

    [UnmanagedCallersOnly(EntryPoint = "svfast_engine_backtest")]
    private static Status Backtest(long data, byte* options, nint progress, nint context, long* result) =>
        RunOnData(data, options, new(progress, context), result, (input, given, job) => Analysis.Of(input, given).Backtest(given, job));

    [UnmanagedCallersOnly(EntryPoint = "svfast_engine_forecast")]
    private static Status Forecast(long source, byte* options, nint progress, nint context, long* result) => Run(
        options, new(progress, context), result, (given, job) => Handles.Get<Fitted>(source, "a fit or a filter").Forecast(given, job));

    [UnmanagedCallersOnly(EntryPoint = "svfast_engine_filter")]
    private static Status Filter(long source, byte* options, nint progress, nint context, long* filter) => Run(
        options, new(progress, context), filter, (given, _) => Handles.Get<IFilterSource>(source, "a fit or data").CreateFilter(given));

    [UnmanagedCallersOnly(EntryPoint = "svfast_engine_simulate")]
    private static Status Simulate(byte* options, long* result) => Run(options, default, result, (given, _) =>
        ModelOptions.IsMultivariate(given) ? PanelAnalysis.Simulate(given) : SeriesAnalysis.Simulate(given));

    [UnmanagedCallersOnly(EntryPoint = "svfast_engine_batch_fit")]
    private static Status BatchFit(long batch, nuint index, long* fit) =>
        Create(fit, () => Handles.Get<BatchFits>(batch, "a batch").FitAt(int.CreateSaturating(index)));

    [UnmanagedCallersOnly(EntryPoint = "svfast_engine_json")]
    private static Status Json(long handle, byte** json) =>
        Catch(() => *(byte**)Required(json) = Pin<byte>(ResultOf(handle).ToJson(), out LentJson));

    [UnmanagedCallersOnly(EntryPoint = "svfast_engine_table")]
    private static Status Table(long handle, byte* name, nuint index, Matrix* matrix) => Catch(() =>
    {
        Table table = ResultOf(handle).GetTable(ReadText(name), int.CreateSaturating(index));
        *(Matrix*)Required(matrix) = new()
        {
            Values = Pin<double>(table.Values, out LentValues),
            Rows = (nuint)table.Rows,
            Columns = (nuint)table.Names.Count,
            Names = Pin<byte>(table.NamesAsJson(), out LentNames),
        };
    });

    [UnmanagedCallersOnly(EntryPoint = "svfast_engine_save")]
    private static Status Save(long handle, byte* path) =>
        Catch(() => Handles.Get<Fitted>(handle, "a fit or a filter").Save(ReadText(path)));

    [UnmanagedCallersOnly(EntryPoint = "svfast_engine_load")]
    private static Status Load(byte* path, long* handle) => Create(handle, () => Fitted.Load(ReadText(path)));

    [UnmanagedCallersOnly(EntryPoint = "svfast_engine_clone")]
    private static Status Clone(long filter, long* copy) => Create(copy, () => Handles.Get<LiveFilter>(filter, "a filter").Clone());

    [UnmanagedCallersOnly(EntryPoint = "svfast_engine_close")]
    private static Status Close(long handle) => Catch(() => Handles.Close(handle));

    private static Result ResultOf(long handle) => Handles.Get<Result>(handle, "a fit, a filter or a result");

    private static Status Create(long* handle, Func<object> create) => Catch(() => *(long*)Required(handle) = Handles.Add(create()));

    private static Status Run(byte* options, Callback callback, long* handle, Func<OptionReader, Job, Result> work) => Create(handle, () =>
    {
        OptionReader given = new(options is null ? "{}" : ReadText(options));
        return Job.Run(callback, job => work(given, job));
    });

    private static Status RunOnData(
        long data, byte* options, Callback callback, long* handle, Func<Input, OptionReader, Job, Result> work) =>
        Run(options, callback, handle, (given, job) => work(Handles.Get<Input>(data, "data"), given, job));

    /// <summary>svfast_matrix.</summary>
    private struct Matrix
    {
        public double* Values;
        public nuint Rows, Columns;
        public byte* Names;
    }
}
