using System.Text.RegularExpressions;

namespace SvFast.Docs.Tests;

/// <summary>Holds the engine's folders to the table in docs/architecture.md.</summary>
public partial class FolderTableTests
{
    private const string Facade = "Api";

    private static readonly Row[] Rows =
    [
        .. File.ReadLines(TestFiles.InRepository("docs/architecture.md"))
            .SkipWhile(line => line != "| folder | job | may use |")
            .Skip(2)
            .TakeWhile(line => line.StartsWith('|'))
            .Select(line => line.Split('|'))
            .SelectMany(cells => Names(cells[1]).Select(folder => new Row(folder, Names(cells[3]), cells[3].Trim() == "all"))),
    ];

    [Fact]
    public void Each_folder_uses_only_what_its_row_allows()
    {
        Assert.NotEmpty(SourceCode.EngineUses);
        string[] forbidden =
        [
            .. from use in SourceCode.EngineUses
               let user = RowOf(use.File)
               let used = RowOf(use.DeclaringFile).Folder
               where !user.MayUseAll && used != user.Folder && !user.MayUse.Contains(used)
               select $"{user.Folder} may not use {used}: {use}",
        ];
        Assert.True(forbidden.Length == 0, string.Join('\n', forbidden.Distinct()));
    }

    [Fact]
    public void The_only_cycles_pass_through_the_facade()
    {
        HashSet<string> above = [Facade];
        foreach (Row row in Rows.Where(row => row.Folder != Facade))
        {
            Assert.False(row.MayUseAll, $"{row.Folder} must list the folders that it may use.");
            Assert.All(row.MayUse, used => Assert.True(above.Contains(used), $"{row.Folder} may use {used}, which is not above it."));
            Assert.True(above.Add(row.Folder), $"{row.Folder} has two rows.");
        }
    }

    [Fact]
    public void Every_row_is_a_folder() =>
        Assert.All(Rows, row => Assert.True(Directory.Exists(TestFiles.InRepository(SourceCode.Engine + row.Folder)), row.Folder));

    /// <summary>The row of the innermost folder around a file that has one.</summary>
    private static Row RowOf(string file) =>
        Rows.Where(row => file.StartsWith(row.Path, StringComparison.Ordinal)).MaxBy(row => row.Path.Length)
        ?? throw new InvalidOperationException($"The table in docs/architecture.md has no row for the folder of {file}.");

    private static string[] Names(string cell) => [.. Quoted().Matches(cell).Select(match => match.Groups[1].Value)];

    [GeneratedRegex("`([^`]+)`")]
    private static partial Regex Quoted();

    private sealed record Row(string Folder, string[] MayUse, bool MayUseAll)
    {
        public string Path { get; } = $"{SourceCode.Engine}{Folder}/";
    }
}
