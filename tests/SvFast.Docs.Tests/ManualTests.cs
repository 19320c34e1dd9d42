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

    [GeneratedRegex(@"\]\(([\w./-]*)(?:#([\w-]+))?\)")]
    private static partial Regex Link();

    [GeneratedRegex(@"[^\w -]")]
    private static partial Regex Punctuation();
}
