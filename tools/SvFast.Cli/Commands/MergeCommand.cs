using System.CommandLine;
using SvFast.Cli.Output;
using SvFast.Data;
using SvFast.Data.Writing;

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

    public override void Run(ParseResult parsed, Terminal terminal)
    {
        var folder = BatchFolder.Open(parsed.GetRequiredValue(_folder));
        AtomicFile.Prepare(folder.Layout.Report);
        _output.Write(parsed, folder, new(1, 1), fitted: 0, terminal);
    }
}
