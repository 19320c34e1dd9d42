using System.Diagnostics;
using System.Text;
using System.Text.Json.Nodes;

namespace SvFast.Cli.Tests;

/// <summary>Runs commands as a user would, in a scratch folder.</summary>
public abstract class CliTest : IDisposable
{
    private protected const string At = "mu=0,phi=0.95,sigma=0.25,rho=-0.6";

    private protected static string Sample { get; } = TestFiles.InRepository("samples/prices.csv");

    private protected ScratchFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected static Outcome Run(params string[] args) => Feed("", args);

    private protected static Outcome Feed(string input, params string[] args) => Feed(input, new Dictionary<string, string>(), args);

    private protected static Outcome Feed(string input, Dictionary<string, string> environment, params string[] args)
    {
        StringWriter output = new() { NewLine = "\n" };
        StringWriter error = new() { NewLine = "\n" };
        Terminal terminal = new(new MemoryStream(Encoding.UTF8.GetBytes(input)), output, error, IsInteractive: false, default);
        int code = App.Run(args, terminal with { Environment = environment.GetValueOrDefault });
        return new(code, output.ToString(), error.ToString());
    }

    private protected static JsonNode Json(params string[] args) => JsonNode.Parse(Run([.. args, "--json"]).Succeeded().Output)!;

    /// <summary>Starts the program as a process of its own, with some environment variables set.</summary>
    private protected static Process Start(string[] args, params string[] variables)
    {
        // Tests that are published with their own runtime, as for another platform, have no "dotnet" to call.
        string program = typeof(App).Assembly.Location;
        bool hasOwnRuntime = Path.GetDirectoryName(program) == Path.GetDirectoryName(typeof(object).Assembly.Location);
        string executable = Path.ChangeExtension(program, OperatingSystem.IsWindows() ? "exe" : null);
        ProcessStartInfo start = new(hasOwnRuntime ? executable : "dotnet", hasOwnRuntime ? args : [program, .. args])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (string[] parts in variables.Select(variable => variable.Split('=')))
        {
            start.Environment[parts[0]] = parts[1];
        }

        return Process.Start(start)!;
    }

    private protected static Outcome Spawn(string[] args, params string[] variables)
    {
        using Process process = Start(args, variables);
        Task<string> error = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return new(process.ExitCode, output, error.Result);
    }

    private protected string WriteReturns(IEnumerable<double> returns, string name = "returns.csv") =>
        Folder.Write(name, "day,return\n" + string.Concat(returns.Select((y, t) => $"{t + 1},{(double.IsNaN(y) ? "" : y)}\n")));

    private protected sealed record Outcome(int Code, string Output, string Error)
    {
        public Outcome Succeeded()
        {
            Assert.True(Code == 0, Error);
            return this;
        }

        public void Failed(int code, params string[] words)
        {
            Assert.Equal((code, ""), (Code, Output));
            Assert.InRange(Error.TrimEnd().Split('\n').Count(line => !line.StartsWith("warning", StringComparison.Ordinal)), 1, 2);
            Assert.All(words, word => Assert.Contains(word, Error));
            Assert.DoesNotContain("Parameter '", Error);
        }
    }
}
