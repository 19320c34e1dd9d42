using System.Runtime.Intrinsics.X86;
using System.Text.Json.Nodes;

namespace SvFast.Cli.Tests;

/// <summary>The program as a process, under settings that only take effect at start-up.</summary>
public class EnvironmentTests : CliTest
{
    [Fact]
    public void The_files_are_the_same_bytes_on_any_threads_vector_width_locale_and_time_zone()
    {
        string[] Files(string threads, params string[] variables)
        {
            Spawn(["fit", Sample, "--chains", "16", "--draws", "60", "--threads", threads, "--out", Folder["out"]], variables).Succeeded();
            return [.. Directory.GetFiles(Folder["out"]).Order().Select(File.ReadAllText)];
        }

        string[] first = Files("1");
        Assert.Equal(first, Files("2", "LC_ALL=de_DE.UTF-8", "TZ=Asia/Tokyo"));
        Assert.Equal(first, Files("1", "DOTNET_EnableAVX512=0", "LC_ALL=tr_TR.UTF-8", "TZ=America/Los_Angeles"));
    }

    [Theory]
    [InlineData("DOTNET_EnableAVX2=0")]
    [InlineData("DOTNET_EnableHWIntrinsic=0")]
    public void The_fit_is_right_without_the_fast_instructions(string variable)
    {
        Assert.SkipUnless(X86Base.IsSupported || variable.Contains("HWIntrinsic"), "AVX2 is an x86 instruction set.");
        string[] args = ["fit", WriteReturns(SampleReturns.Simulated(400)), "--prior", "omori", "--ess", "500"];
        JsonNode expected = Json(args)["parameters"]!;
        JsonNode actual = JsonNode.Parse(Spawn([.. args, "--json"], variable).Succeeded().Output)!["parameters"]!;
        foreach (string name in SvModel.Asv.ParameterNames)
        {
            double error = double.Hypot((double)expected[name]!["mcse"]!, (double)actual[name]!["mcse"]!);
            Assert.Equal((double)expected[name]!["mean"]!, (double)actual[name]!["mean"]!, 4 * error);
        }
    }
}
