using System.CommandLine;
using System.Globalization;
using SvFast.Data;

namespace SvFast.Cli.Options;

/// <summary>Which part of a batch to run: as given, or as a Slurm job array or a Kubernetes indexed job says.</summary>
internal sealed class ShardOptions(Command command)
{
    private readonly Option<string> _shard = command.Option<string>(
        "--shard", "I/N", "Fit part I of N, from 1; then run merge. In a Slurm job array it is read from the environment.");

    private readonly Option<int?> _count = command.Option<int?>("--shards", "N", "The number of parts, in a Kubernetes indexed job.");

    public Shard Read(ParseResult parsed, Func<string, string?> environment)
    {
        parsed.Exclusive(_shard, _count);
        return parsed.Has(_shard)
            ? UsageException.ForOption(_shard.Name, () => Parse(parsed.GetRequiredValue(_shard)))
            : UsageException.ForOption(_count.Name, () => FromEnvironment(parsed.GetValue(_count), name => Number(environment(name))));
    }

    private static int? Number(string? text) => int.TryParse(text, CultureInfo.InvariantCulture, out int value) ? value : null;

    private static Shard Parse(string text) => Array.ConvertAll(text.Split('/'), Number) is [{ } number, { } count]
        ? new(number, count)
        : throw new FormatException($"'{text}' is not of the form I/N; write, for example, 2/8.");

    private static Shard FromEnvironment(int? count, Func<string, int?> variable)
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
        return tasks > 0 && last == first + ((tasks - 1) * step) && (count ?? tasks) == tasks
            ? new(((task - first) / step) + 1, tasks)
            : throw new UsageException("The job array is not one task per shard, evenly numbered; give --shard I/N.");
    }
}
