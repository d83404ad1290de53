using FbpoGen.Cli.Output;
using FbpoGen.Cli;

return Tool.Run(args, Terminal.OfProcess());
