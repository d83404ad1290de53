namespace FbpoGen.Solving;

/// <summary>Passes each report on at once, on the solver's thread.</summary>
internal sealed class ProgressRelay(Action<SolveProgress> report) : IProgress<SolveProgress>
{
    public void Report(SolveProgress value) => report(value);
}
