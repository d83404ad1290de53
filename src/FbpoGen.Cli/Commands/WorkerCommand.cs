using System.CommandLine;
using System.Net;
using FbpoGen.Cli.Output;
using FbpoGen.Cluster;

namespace FbpoGen.Cli.Commands;

internal sealed class WorkerCommand : ToolCommand
{
    private readonly Option<string> _threads, _listen, _port;
    private readonly ClusterFlags _cluster;

    public WorkerCommand()
        : base("worker", "Run tasks for solves that are started with --cluster, until Ctrl-C.", "--threads 8")
    {
        _threads = AddOption<string>("--threads", "N", "The threads to use. The default is one per core.");
        _listen = AddOption<string>(
            "--listen", "ADDRESS", "This machine's IP address. Any but loopback needs --redis and --certificate.");
        _port = AddOption<string>("--port", "PORT", "Listen on this port and the next. The default is two free ones.");
        _cluster = new ClusterFlags(this);
    }

    public override ExitCode Run(ParseResult arguments, Terminal terminal)
    {
        var settings = new WorkerOptions
        {
            Threads = arguments.Count(_threads),
            Port = arguments.Count(_port),
            Address = ReadAddress(arguments),
        };
        ClusterOptions cluster = _cluster.Read(arguments, terminal);
        ClusterWorker worker = ClusterFlags.Await(ClusterWorker.StartAsync(cluster, settings));

        // A worker that leaves in good order spares the others the wait for its death.
        StopRequests signals = terminal.CatchSignals();
        terminal.Note($"Worker {worker.Endpoint} of cluster '{cluster.Name}' is ready.");
        signals.Stop.WaitHandle.WaitOne();
        worker.DisposeAsync().AsTask().GetAwaiter().GetResult();
        return ExitCode.Answered;
    }

    private IPAddress ReadAddress(ParseResult arguments)
    {
        if (arguments.GetValue(_listen) is not { } text)
            return IPAddress.Loopback;
        return IPAddress.TryParse(text, out IPAddress? address) ? address : throw _listen.Refusal("an IP address", text);
    }
}
