using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;

namespace FbpoGen.CompilerServices;

/// <summary>The base of each problem class's <c>Solution</c>. Only generated code derives from it.</summary>
/// <param name="solve">The solve that it is the result of.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
[SuppressMessage("ApiDesign", "RS0022", Justification = "Generated code derives from it, and the base has no protected member.")]
public abstract class GeneratedSolution(FinishedSolve solve) : SolveResult(solve.Source)
{
    internal FinishedSolve Solve { get; } = solve;

    /// <summary>The nearest number of the given type to <see cref="SolveResult.ExactValue"/>.</summary>
    protected T RoundValue<T>()
        where T : struct => ValueAs<T>();

    /// <summary>The nearest number of the given type to <see cref="SolveResult.ExactBound"/> that is still a bound.</summary>
    protected T RoundBound<T>()
        where T : struct => BoundAs<T>();
}
