using FbpoGen.Cli;
using FbpoGen.Cli.Output;

return Tool.Run(args, Terminal.OfProcess());
