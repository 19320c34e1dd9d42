using System.CommandLine;
using SvFast.Cli.Output;
using SvFast.Data;

namespace SvFast.Cli.Commands;

internal sealed class MergeCommand : Verb
{
    private readonly Argument<string> _folder = new("DIR") { Description = "The folder that the shards were run into." };
    private readonly BatchOutput _output;

    public MergeCommand()
        : base("merge", "Join the shards of a batch into its summary and report, or name those that are missing.", "merge tonight")
    {
        Add(_folder);
        _output = new(this);
    }

    public override void Run(ParseResult parsed, Terminal terminal) =>
        _output.Write(parsed, BatchFolder.Open(parsed.GetRequiredValue(_folder)), new(1, 1), fitted: 0, terminal);
}
