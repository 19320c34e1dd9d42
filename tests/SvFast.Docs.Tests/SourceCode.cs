using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace SvFast.Docs.Tests;

/// <summary>A name in the engine's source, and the file that declares the type or member it stands for.</summary>
internal sealed record SymbolUse(string File, int Line, string Name, string DeclaringFile)
{
    public override string ToString() => $"{File}:{Line} uses {Name} of {DeclaringFile}";
}

/// <summary>The repository's source as the compiler reads it. Paths are relative to the repository, with forward slashes.</summary>
internal static class SourceCode
{
    public const string Engine = "src/SvFast/";

    private const string ImplicitUsings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        global using System.Threading.Tasks;
        """;

    /// <summary>
    /// Every use of one of the engine's types or members in its code, comments aside. The <c>using</c> lines would miss the public types,
    /// which share a namespace, and the compiled assembly would miss the constants.
    /// </summary>
    public static SymbolUse[] EngineUses => field ??= FindUses();

    public static SyntaxTree[] Parse(string folder) =>
    [
        .. from file in Directory.EnumerateFiles(TestFiles.InRepository(folder), "*.cs", SearchOption.AllDirectories)
           let path = Path.GetRelativePath(TestFiles.Repository, file).Replace('\\', '/')
           where !path.Contains("/obj/", StringComparison.Ordinal) && !path.Contains("/bin/", StringComparison.Ordinal)
           select CSharpSyntaxTree.ParseText(File.ReadAllText(file), path: path),
    ];

    private static SymbolUse[] FindUses()
    {
        SyntaxTree[] files = Parse(Engine);
        IEnumerable<MetadataReference> libraries = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!)
            .Split(Path.PathSeparator)
            .Where(path => !Path.GetFileName(path).StartsWith("SvFast", StringComparison.Ordinal))
            .Select(path => MetadataReference.CreateFromFile(path));
        CSharpCompilation compilation = CSharpCompilation.Create(
            "SvFast", [.. files, CSharpSyntaxTree.ParseText(ImplicitUsings)], libraries, new(OutputKind.DynamicallyLinkedLibrary));

        // A name that does not resolve would hide its dependency.
        Assert.DoesNotContain(compilation.GetDeclarationDiagnostics(), diagnostic => diagnostic.Severity == DiagnosticSeverity.Error);
        return [.. files.SelectMany(file => FindUses(compilation.GetSemanticModel(file)))];
    }

    private static IEnumerable<SymbolUse> FindUses(SemanticModel file) =>
        from node in file.SyntaxTree.GetRoot().DescendantNodes()
        where node is SimpleNameSyntax or ImplicitObjectCreationExpressionSyntax
        let symbol = file.GetSymbolInfo(node).Symbol
        where symbol is not (null or INamespaceSymbol)
        from declaration in symbol.OriginalDefinition.Locations
        where declaration.IsInSource
        select new SymbolUse(
            file.SyntaxTree.FilePath, node.GetLocation().GetLineSpan().StartLinePosition.Line + 1, symbol.Name,
            declaration.SourceTree!.FilePath);
}
