using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Modeling;

/// <summary>An immutable problem whose structure is data: maximize or minimize a sum of terms over some blocks.</summary>
public sealed partial class Problem : IModel
{
    /// <summary>Creates a problem.</summary>
    /// <exception cref="ArgumentException">
    /// Two blocks share a name, a factor is on a block that is not listed, a square has the wrong sign for the sense, or the
    /// terms link more than 256 blocks together.
    /// </exception>
    public Problem(IEnumerable<Block> blocks, IEnumerable<Term> terms, Sense sense = Sense.Maximize)
    {
        (Blocks, Terms, Sense) = (Arguments.Copy(blocks), Arguments.Copy(terms), Arguments.Defined(sense));
        Dictionary<string, Block> byName = new(StringComparer.Ordinal);
        foreach (Block block in Blocks)
        {
            if (!byName.TryAdd(block.Name, block))
                throw new ArgumentException($"Two blocks are named '{block.Name}'.");
        }

        foreach (Term term in Terms)
        {
            if (term.Factors.FirstOrDefault(factor => byName.GetValueOrDefault(factor.Block.Name) != factor.Block) is { } stray)
                throw new ArgumentException($"A factor is on block '{stray.Block.Name}', which is not one of the problem's.");
            if (term.SquareFault(sense) is { } fault)
                throw new ArgumentException(fault);
        }

        Linked = LinkedBlocks.Split(Blocks, Terms);
    }

    /// <summary>The blocks of variables.</summary>
    public IReadOnlyList<Block> Blocks { get; }

    /// <summary>The terms, whose sum is the objective.</summary>
    public IReadOnlyList<Term> Terms { get; }

    /// <summary>Whether the objective is maximized or minimized.</summary>
    public Sense Sense { get; }

    internal List<LinkedBlocks> Linked { get; }

    /// <summary>The objective's exact value, in lowest terms. Limits are not checked: see <see cref="FindViolation"/>.</summary>
    public Rational Evaluate(Assignment assignment)
    {
        ArgumentNullException.ThrowIfNull(assignment);
        return Exact.Sum(Terms, term => term.Evaluate(assignment));
    }

    /// <summary>
    /// Describes the first limit, required item or forbidden item that an assignment breaks. Null when it is valid.
    /// </summary>
    public string? FindViolation(Assignment assignment)
    {
        ArgumentNullException.ThrowIfNull(assignment);
        return Blocks.Select(block => Violations.Find(block, assignment.BitsOf(block))).FirstOrDefault(fault => fault is not null);
    }
}
