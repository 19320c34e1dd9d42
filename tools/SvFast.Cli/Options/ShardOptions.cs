using System.CommandLine;
using System.Globalization;
using SvFast.Data;
using SvFast.Data.Batches;

namespace SvFast.Cli.Options;

/// <summary>Which part of a batch to run: as given, or as a Slurm job array or a Kubernetes indexed job says.</summary>
internal sealed class ShardOptions(Command command)
{
    private readonly Option<string> _shard = command.Option<string>(
        "--shard", "I/N", "Fit part I of N, from 1; then run merge. In a Slurm job array it is read from the environment.");

    private readonly Option<int?> _count = command.Option<int?>(
        "--shards", "N", "The number of parts: needed in a Kubernetes indexed job, and checked against a Slurm job array.");

    public Shard Read(ParseResult parsed, Func<string, string?> environment)
    {
        parsed.Exclusive(_shard, _count);
        string folder = parsed.GetRequiredValue<string>("--out");
        return parsed.Has(_shard)
            ? UsageException.ForOption(_shard.Name, () => Parse(parsed.GetRequiredValue(_shard)))
            : UsageException.ForOption(
                _count.Name, () => FromEnvironment(parsed.GetValue(_count), name => Number(environment(name)), folder));
    }

    private static int? Number(string? text) => int.TryParse(text, CultureInfo.InvariantCulture, out int value) ? value : null;

    private static Shard Parse(string text) => Array.ConvertAll(text.Split('/'), Number) is [{ } number, { } count]
        ? new(number, count)
        : throw new FormatException($"'{text}' is not of the form I/N; write, for example, 2/8.");

    private static Shard FromEnvironment(int? count, Func<string, int?> variable, string folder)
    {
        if (variable("JOB_COMPLETION_INDEX") is { } index)
        {
            return new(
                index + 1, count ?? throw new UsageException("A Kubernetes job does not say how many parts it has; add --shards N."));
        }

        if (variable("SLURM_ARRAY_TASK_ID") is not { } task)
        {
            return count is null
                ? new(1, 1)
                : throw new UsageException("--shards needs a Slurm job array or a Kubernetes indexed job; give --shard I/N.");
        }

        int first = variable("SLURM_ARRAY_TASK_MIN") ?? 1;
        int step = Math.Max(1, variable("SLURM_ARRAY_TASK_STEP") ?? 1);
        int tasks = variable("SLURM_ARRAY_TASK_COUNT") ?? count ?? 0;
        int last = variable("SLURM_ARRAY_TASK_MAX") ?? first + ((tasks - 1) * step);
        bool isEven = tasks > 0 && last == first + ((tasks - 1) * step);

        // Slurm does not say whether an array resubmits some tasks of a larger one, nor whether that one counted from 0 or from 1.
        string? doubt = !isEven || (count ?? tasks) != tasks ? "is not one task per shard, evenly numbered"
            : count is not null ? null
            : first > 1 ? $"starts at {first}, and may be part of a larger one"
            : UnfinishedShards(folder, moreThan: tasks) is { } shards ? $"has fewer tasks than the {shards} shards of the batch in {folder}"
            : null;
        return doubt is null
            ? new(((task - first) / step) + 1, tasks)
            : throw new UsageException(
                $"The job array {doubt}. To run a shard again, give --shard I/N; if the array is the whole batch, give --shards N.");
    }

    /// <summary>The number of shards of a folder's batch, if it has not finished and they are more than so many.</summary>
    private static int? UnfinishedShards(string folder, int moreThan)
    {
        Layout layout = new(folder);
        int count = layout.LastShards().Count();
        return count > moreThan && File.Exists(layout.Manifest) && BatchFolder.Open(folder).Missing.Count > 0 ? count : null;
    }
}
