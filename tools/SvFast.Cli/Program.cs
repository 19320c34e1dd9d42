using SvFast.Cli;
using SvFast.Cli.Hosting;

Terminal terminal = StandardStreams.Open(Signals.Cancellation);
Signals.Listen(terminal.StateLock);
int code = App.Run(args, terminal);
return code == App.Interrupted ? Signals.ExitCode : code;
