using Bell;
using FbpoGen;

Console.WriteLine("Platonic Bell inequalities (Pál and Vértesi, arXiv:2112.03887)");
Console.WriteLine();
Console.WriteLine($"{"solid",-13}{"settings",9}{"local bound",16}{"quantum/local",15}  {"status",-9}{"seconds",8}  solver");
foreach (Solid solid in Solid.All)
{
    BellInequality.Solution local = new BellInequality { Alice = solid.Directions, Bob = solid.Directions }.Solve();
    Console.WriteLine(
        $"{solid.Name,-13}{solid.Directions.Length,9}{local.Value,16:F6}{solid.QuantumBound / local.Value,15:F6}  {local.Status,-9}"
        + $"{local.Statistics.Elapsed.TotalSeconds,8:F3}  {SolverOf(local.Statistics)}");
}

Console.WriteLine();
Console.WriteLine($"The published local bound of the 120-cell is 8175 + 3655√5 = {8175 + 3655 * Math.Sqrt(5):F6}.");

static string SolverOf(SolveStatistics statistics) =>
    statistics.UsedDirectSolver ? "generated, direct" : statistics.UsedGeneratedSolver ? "generated chain" : "general";
