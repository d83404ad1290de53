using Google.OrTools.Sat;

namespace FbpoGen.Benchmarks.Peers;

/// <summary>OR-Tools CP-SAT, with one integer variable per form and one per partial product.</summary>
internal static class CpSat
{
    public static Timing Solve(Instance instance, double limit)
    {
        var model = new CpModel();
        BoolVar[][] chosen = Array.ConvertAll(instance.Weights, forms => Array.ConvertAll(forms[0], _ => model.NewBoolVar("")));
        (IntVar Variable, long Reach) Form(int block, int form)
        {
            long[] weights = instance.Weights[block][form];
            (long least, long most) = (weights.Where(weight => weight < 0).Sum(), weights.Where(weight => weight > 0).Sum());
            IntVar sum = model.NewIntVar(least, most, "");
            model.Add(sum == LinearExpr.WeightedSum(chosen[block], weights));
            return (sum, Math.Max(most, -least));
        }

        (IntVar Variable, long Reach) Multiply((IntVar Variable, long Reach) a, (IntVar Variable, long Reach) b)
        {
            long reach = checked(a.Reach * b.Reach);
            IntVar product = model.NewIntVar(-reach, reach, "");
            model.AddMultiplicationEquality(product, a.Variable, b.Variable);
            return (product, reach);
        }

        IntVar Product(int form) => chosen.Select((_, block) => Form(block, form)).Aggregate(Multiply).Variable;
        model.Maximize(LinearExpr.WeightedSum(Enumerable.Range(0, instance.Rank).Select(Product), instance.Coefficients));
        using var solver = new CpSolver { StringParameters = $"max_time_in_seconds:{limit} num_workers:1" };
        CpSolverStatus status = solver.Solve(model);
        return new Timing(solver.WallTime(), status == CpSolverStatus.Optimal, solver.ObjectiveValue);
    }
}
