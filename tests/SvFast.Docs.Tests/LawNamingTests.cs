using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace SvFast.Docs.Tests;

/// <summary>A file names a law if its code has a type of the law's folder, the law's <see cref="ErrorLaw"/> or a model with it.</summary>
public class LawNamingTests
{
    private const int MostFiles = 5;
    private const string Observations = SourceCode.Engine + "Observations/";

    private static readonly SyntaxTree[] Files = [.. SourceCode.Parse("src"), .. SourceCode.Parse("tools/SvFast.Cli")];

    public static TheoryData<ErrorLaw> Laws => [.. Enum.GetValues<ErrorLaw>()];

    [Theory]
    [MemberData(nameof(Laws))]
    public void Outside_its_folder_a_law_is_named_in_at_most_five_files(ErrorLaw law)
    {
        string folder = FolderOf(law);
        ILookup<bool, SyntaxTree> isInside = Files.ToLookup(file => file.FilePath.StartsWith(folder, StringComparison.Ordinal));
        HashSet<string> types = [.. isInside[true].SelectMany(TopLevelTypes)];
        string suffix = (SvModel.Sv with { ErrorLaw = law }).Name[SvModel.Sv.Name.Length..];

        bool NamesLaw(SyntaxToken token) => token.Kind() switch
        {
            SyntaxKind.IdentifierToken => types.Contains(token.Text) || (token.Text == law.ToString() && IsOfErrorLaw(token)),
            SyntaxKind.StringLiteralToken or SyntaxKind.InterpolatedStringTextToken =>
                suffix.Length > 0 && Regex.IsMatch(token.ValueText, $@"(^|\b[a-z]+){suffix}\b"),
            _ => false,
        };

        string[] naming = [.. isInside[false].Where(file => file.GetRoot().DescendantTokens().Any(NamesLaw)).Select(file => file.FilePath)];
        Assert.Contains(SourceCode.Engine + "Api/ModelRegistry.cs", naming);
        Assert.True(naming.Length <= MostFiles, $"{law} is named in {naming.Length} files:\n{string.Join('\n', naming)}");
    }

    /// <summary>The folder with the longest name that is part of the law's.</summary>
    private static string FolderOf(ErrorLaw law) => Observations + new DirectoryInfo(TestFiles.InRepository(Observations))
        .EnumerateDirectories()
        .Select(folder => folder.Name)
        .Where(name => law.ToString().Contains(name, StringComparison.Ordinal))
        .MaxBy(name => name.Length) + "/";

    private static IEnumerable<string> TopLevelTypes(SyntaxTree file) => file.GetRoot()
        .DescendantNodes(node => node is not BaseTypeDeclarationSyntax)
        .OfType<BaseTypeDeclarationSyntax>()
        .Select(type => type.Identifier.Text);

    private static bool IsOfErrorLaw(SyntaxToken name) =>
        name.Parent?.Parent is EnumDeclarationSyntax { Identifier.Text: nameof(ErrorLaw) }
        || name.GetPreviousToken().GetPreviousToken().Text == nameof(ErrorLaw);
}
