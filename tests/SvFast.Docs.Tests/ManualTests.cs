using System.Reflection;
using System.Text.RegularExpressions;

namespace SvFast.Docs.Tests;

public partial class ManualTests
{
    private static readonly string[] Pages =
        [TestFiles.InRepository("README.md"), .. Directory.GetFiles(TestFiles.InRepository("docs"), "*.md")];

    [Fact]
    public void Every_example_runs()
    {
        using ScratchFolder folder = new();
        File.Copy(TestFiles.InRepository("samples/prices.csv"), folder["prices.csv"]);
        Directory.SetCurrentDirectory(folder.Root);
        MethodInfo[] examples = typeof(ManualExamples).GetMethods(BindingFlags.Public | BindingFlags.Instance | BindingFlags.DeclaredOnly);
        Assert.Equal(Pages.Sum(page => File.ReadAllText(page).Split("```csharp").Length - 1), examples.Length);
        Assert.All(examples, example => example.Invoke(new ManualExamples(), null));
        Directory.SetCurrentDirectory(TestFiles.Repository);
    }

    // A block marked cs, not csharp, uses internal types. It is not compiled here, so it must be copied from the engine's tests.
    [Fact]
    public void Every_excerpt_is_the_code_of_a_test()
    {
        string[] tests = [.. SourceCode.Parse("tests/SvFast.Tests").Select(file => Unindented(file.ToString()))];
        string[] excerpts = [.. Pages.SelectMany(page => Excerpt().Matches(File.ReadAllText(page))).Select(block => block.Groups[1].Value)];
        Assert.NotEmpty(excerpts);
        Assert.All(excerpts, excerpt => Assert.Contains(tests, test => test.Contains(Unindented(excerpt), StringComparison.Ordinal)));
    }

    [Fact]
    public void Every_link_leads_somewhere() => Assert.All(Pages, page => Assert.All(Link().Matches(File.ReadAllText(page)), link =>
    {
        string target = link.Groups[1].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value);
        Assert.True(Path.Exists(target), $"{page} links to {link.Value}");
        if (link.Groups[2].Success)
        {
            IEnumerable<string> headings = File.ReadLines(target).Where(line => line.StartsWith('#'));
            Assert.Contains(
                link.Groups[2].Value, headings.Select(line => Punctuation().Replace(line, "").Trim().Replace(' ', '-').ToLowerInvariant()));
        }
    }));

    private static string Unindented(string code) => string.Join('\n', code.Split('\n', StringSplitOptions.TrimEntries));

    [GeneratedRegex(@"```cs\r?\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Excerpt();

    [GeneratedRegex(@"\]\(([\w./-]*)(?:#([\w-]+))?\)")]
    private static partial Regex Link();

    [GeneratedRegex(@"[^\w -]")]
    private static partial Regex Punctuation();
}
