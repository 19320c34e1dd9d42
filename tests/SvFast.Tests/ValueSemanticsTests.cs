using System.Text.Json;
using System.Text.Json.Serialization;
using static SvFast.Testing.SampleReturns;

namespace SvFast.Tests;

public partial class ValueSemanticsTests
{
    [Fact]
    public void Options_compare_by_the_items_of_their_lists()
    {
        Assert.Single(new HashSet<ForecastOptions> { new(), new(), new() { Levels = [0.01, 0.05] } });
        Assert.Single(new HashSet<BacktestOptions> { new(), new(), new() { Levels = [0.01, 0.05], Against = [] } });
        BacktestOptions against = new() { Against = [Enum.GetValues<BacktestBaseline>()[0]] };
        Assert.True(against == new BacktestOptions { Against = [.. against.Against] });
        Assert.True(against != new BacktestOptions());
        Assert.True(new ForecastOptions() != new ForecastOptions { Levels = [0.05, 0.01] });
    }

    [Theory]
    [InlineData("asv")]
    [InlineData("asv-dp")]
    [InlineData("superposition-t+ar1")]
    [InlineData("asv-su+measure")]
    public void Parameters_go_through_json_with_or_without_reflection(string name)
    {
        SvParameters at = TypicalOf(Named(name)) with { Mu = 1.0 / 3 };
        string json = JsonSerializer.Serialize(at);
        Assert.Equal(at, JsonSerializer.Deserialize<SvParameters>(json));
        Assert.Equal(json, JsonSerializer.Serialize(at, Generated.Default.SvParameters));
        Assert.Equal(at, JsonSerializer.Deserialize(json, Generated.Default.SvParameters));
        Assert.Equal(at.ErrorMixture, JsonSerializer.Deserialize<ErrorMixture>(JsonSerializer.Serialize(at.ErrorMixture)));
    }

    [Fact]
    public void Parameters_have_their_usual_names_in_json()
    {
        Assert.Equal("""{"mu":0,"phi":0.95,"sigma":0.25,"rho":-0.6}""", JsonSerializer.Serialize(Typical));
        Assert.Equal(Typical, JsonSerializer.Deserialize<SvParameters>("""{"Phi":0.95,"Sigma":0.25,"Rho":-0.6,"ErrorMixture":null}"""));
    }

    [Theory]
    [InlineData("[]")]
    [InlineData("""{"psi":1}""")]
    [InlineData("""{"phi":"high"}""")]
    [InlineData("""{"errorMixture":{"weights":[1]}}""")]
    public void Json_that_is_not_parameters_is_refused(string json) =>
        Assert.Throws<JsonException>(() => JsonSerializer.Deserialize<SvParameters>(json));

    [JsonSerializable(typeof(SvParameters))]
    private sealed partial class Generated : JsonSerializerContext;
}
