using System.Text.Json.Nodes;

namespace SvFast.Cli.Tests;

/// <summary>Slurm arrays that may be only a part of a batch, as when some shards are submitted again.</summary>
public class JobArrayTests : CliTest
{
    [Theory]
    [InlineData("2", "")]
    [InlineData("2,3", "")]
    [InlineData("2,4", "")]
    [InlineData("1", "--shards 3")]
    [InlineData("1,3", "--shards 3")]
    public void An_array_that_cannot_be_told_from_a_part_is_refused(string indices, string options)
    {
        FirstTask(indices, options).Failed(2, "--shard I/N");
        Assert.False(Directory.Exists(Folder["out"]));
    }

    [Theory]
    [InlineData("2", "--shard 2/3", "2/3")]
    [InlineData("10,11,12", "--shards 3", "1/3")]
    [InlineData("1", "", "1/1")]
    public void A_whole_array_or_a_named_shard_runs(string indices, string options, string shard) =>
        Assert.Equal(shard, ShardOf(FirstTask(indices, options)));

    [Fact]
    public void An_array_with_fewer_tasks_than_an_unfinished_batch_has_shards_is_refused()
    {
        Assert.Equal("1/3", ShardOf(FirstTask("1,2,3", "")));
        Array.ForEach(["0", "1", "1,2", "1,3"], indices => FirstTask(indices, "").Failed(2, "the 3 shards"));
        Assert.Equal("1/3", ShardOf(FirstTask("1,2,3", "")));
        Assert.Equal("1/2", ShardOf(FirstTask("1,2", "--shards 2")));
        Assert.Equal("2/2", ShardOf(FirstTask("2", "--shard 2/2")));

        // Once the batch has finished, the next may be split in any way.
        Assert.Equal("1/1", ShardOf(FirstTask("1", "")));
    }

    private static string? ShardOf(Outcome outcome) => (string?)JsonNode.Parse(outcome.Succeeded().Output)!["shard"];

    private Outcome FirstTask(string array, string options)
    {
        int[] indices = Array.ConvertAll(array.Split(','), int.Parse);
        Dictionary<string, string> variables = new()
        {
            ["SLURM_ARRAY_TASK_ID"] = $"{indices[0]}",
            ["SLURM_ARRAY_TASK_MIN"] = $"{indices[0]}",
            ["SLURM_ARRAY_TASK_MAX"] = $"{indices[^1]}",
            ["SLURM_ARRAY_TASK_COUNT"] = $"{indices.Length}",
            ["SLURM_ARRAY_TASK_STEP"] = $"{(indices is [var first, var second, ..] ? second - first : 1)}",
        };
        string panel = Folder.Write("panel.csv", "A,B,C\n" + string.Concat(SampleReturns.Simulated(60).Select(y => $"{y},{-y},{2 * y}\n")));
        string[] rest = options.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return Feed("", variables, ["batch", panel, "--out", Folder["out"], "--draws", "5", "--warmup", "10", "--json", .. rest]);
    }
}
