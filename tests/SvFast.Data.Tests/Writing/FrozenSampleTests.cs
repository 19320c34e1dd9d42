using System.Text;
using System.Text.Json.Nodes;

namespace SvFast.Data.Tests.Writing;

/// <summary>Files as releases saved them. They are never made again: a later release must open them as they are.</summary>
public class FrozenSampleTests
{
    private static readonly string Folder = TestFiles.InRepository("tests/SvFast.Data.Tests/Samples/saved");

    public static TheoryData<string> Samples => [.. Directory.GetFiles(Folder, "*.json").Select(path => Path.GetFileName(path)).Order()];

    [Theory]
    [MemberData(nameof(Samples))]
    public void A_sample_opens_whole(string name)
    {
        string text = File.ReadAllText(Path.Combine(Folder, name));
        JsonNode again = JsonNode.Parse(OpenAndSave(name, text))!;
        Assert.All(
            JsonNode.Parse(text)!.AsObject(), member => Assert.True(JsonNode.DeepEquals(member.Value, again[member.Key]), member.Key));
    }

    [Theory]
    [MemberData(nameof(Samples))]
    public void A_truncated_edited_or_newer_one_is_refused(string name)
    {
        string text = File.ReadAllText(Path.Combine(Folder, name));
        void Refused(string changed, string words) =>
            Assert.Contains(words, Assert.Throws<DataFileException>(() => OpenAndSave(name, changed)).Message);
        Refused(text.Replace("\"version\": ", "\"version\": 10"), "upgrade");
        Refused(text.Replace("\"keepZeros\": false", "\"keepZeros\": true"), "changed since");
        Refused(text.Replace("\"svfast-", "\"other-"), "is not a saved");
        Refused(text.Replace("\"checksum\"", "\"sum\""), "damaged");
        for (int length = 0; length < text.Length - 2; length += text.Length / 40)
        {
            Refused(text[..length], "cut short");
        }
    }

    [Fact]
    public void Every_format_has_a_sample() => Assert.Equal(
        ["svfast-batch", "svfast-batch-row", "svfast-filter", "svfast-fit", "svfast-multivariate-filter", "svfast-multivariate-fit"],
        Directory.GetFiles(Folder, "*.json", SearchOption.AllDirectories)
            .Select(path => (string)JsonNode.Parse(File.ReadAllText(path))!["format"]!).Distinct().Order(StringComparer.Ordinal));

    private static string OpenAndSave(string name, string text)
    {
        MemoryStream input = new(Encoding.UTF8.GetBytes(text));
        MemoryStream output = new();
        Action save = name[..name.IndexOf("-v", StringComparison.Ordinal)] switch
        {
            "fit" => () => FitFile.Write(FitFile.Read(input), output),
            "filter" => () => FilterFile.Write(FilterFile.Read(input), output),
            "multivariate-fit" => () => MultivariateFitFile.Write(MultivariateFitFile.Read(input), output),
            _ => () => MultivariateFilterFile.Write(MultivariateFilterFile.Read(input), output),
        };
        save();
        return Encoding.UTF8.GetString(output.ToArray());
    }
}
