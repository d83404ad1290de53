using System.Numerics;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;

namespace FbpoGen.Presolve;

/// <summary>
/// The binary form of an integer problem. Each block lists its distinct forms once, and terms refer to them by number.
/// With constraints, an empty list comes first. Then come their ends and lengths, and their terms follow the objective's.
/// </summary>
internal static class ProblemWire
{
    public static void Write(BinaryWriter writer, IntegerProblem problem)
    {
        if (problem.Constraints is [])
        {
            WriteTerms(writer, problem);
            return;
        }

        writer.WriteLong(0);
        writer.WriteList(problem.Constraints, (to, constraint) =>
        {
            to.WriteLong(constraint.Terms.Length);
            to.WriteList(constraint.Least is { } least ? [least] : (BigInteger[])[], Wire.WriteInteger);
            to.WriteList(constraint.Most is { } most ? [most] : (BigInteger[])[], Wire.WriteInteger);
        });
        WriteTerms(writer, new IntegerProblem(problem.Blocks, [.. problem.AllTerms]));
    }

    /// <exception cref="InvalidDataException">The data is not a well-formed problem, or has too many variables.</exception>
    public static IntegerProblem Read(BinaryReader reader, int mostVariables)
    {
        if (reader.ReadList(Wire.ReadInteger) is [_, ..] coefficients)
        {
            IntegerProblem plain = ReadTerms(reader, coefficients, mostVariables);
            Require(Array.TrueForAll(Indices.Below(plain.Blocks.Length), j => plain.Terms.Any(term => term.Factors[j] is not null)));
            return plain;
        }

        static BigInteger? ReadEnd(BinaryReader from) => from.ReadList(Wire.ReadInteger) is [var end] ? end : null;
        (int Length, BigInteger? Least, BigInteger? Most)[] heads =
            reader.ReadList(from => (from.ReadUpTo(int.MaxValue), ReadEnd(from), ReadEnd(from)));
        IntegerProblem all = ReadTerms(reader, reader.ReadList(Wire.ReadInteger), mostVariables);
        Require(
            heads.Length > 0 && heads.Sum(head => (long)head.Length) <= all.Terms.Length && all.Terms.All(term => term.Degree > 0));
        int next = all.Terms.Length - heads.Sum(head => head.Length);
        return new IntegerProblem(all.Blocks, all.Terms[..next])
        {
            Constraints =
                Array.ConvertAll(heads, head => new IntegerConstraint(all.Terms[next..(next += head.Length)], head.Least, head.Most)),
        };
    }

    private static void WriteTerms(BinaryWriter writer, IntegerProblem problem)
    {
        writer.WriteList(problem.Terms, (to, term) => to.WriteInteger(term.Coefficient));
        writer.WriteLong(problem.Blocks.Length);
        for (int j = 0; j < problem.Blocks.Length; j++)
        {
            Dictionary<IntegerForm, int> numbers = [];
            List<IntegerForm> forms = [];
            int[] factors = new int[problem.Terms.Length];
            for (int t = 0; t < factors.Length; t++)
            {
                if (problem.Terms[t].Factors[j] is not { } form)
                    continue;
                if (numbers.TryAdd(form, forms.Count + 1))
                    forms.Add(form);
                factors[t] = numbers[form];
            }

            WriteBlock(writer, problem.Blocks[j]);
            writer.WriteList(forms, WriteForm);
            writer.WriteIndices(factors);
        }
    }

    private static IntegerProblem ReadTerms(BinaryReader reader, BigInteger[] coefficients, int mostVariables)
    {
        int number = 0;
        (IntegerBlock Block, IntegerForm?[] Factors)[] columns = reader.ReadList(from =>
        {
            IntegerBlock block = ReadBlock(from, $"block {++number}", mostVariables);
            mostVariables -= block.Size;
            IntegerForm?[] forms = [null, .. from.ReadList(ReadForm)];
            IntegerForm?[] factors = Array.ConvertAll(from.ReadIndices(forms.Length), index => forms[index]);
            Require(forms.Skip(1).All(form => form!.Weights.Length == block.Size) && factors.Length == coefficients.Length);
            return (block, factors);
        });
        Require(columns.Length > 0 && coefficients.Length > 0);
        return new IntegerProblem(
            Array.ConvertAll(columns, column => column.Block),
            [.. coefficients.Select((coefficient, t) =>
                new IntegerTerm(coefficient, Array.ConvertAll(columns, column => column.Factors[t])))]);
    }

    private static void Require(bool condition)
    {
        if (!condition)
            throw new InvalidDataException("The problem's sizes do not fit together.");
    }

    private static IntegerBlock ReadBlock(BinaryReader reader, string name, int mostVariables)
    {
        int size = reader.ReadUpTo(mostVariables);
        Require(size > 0);
        if (!reader.ReadBoolean())
            return new IntegerBlock(name, size, null);
        CountRange[] ranges = reader.ReadList(from => new CountRange(from.ReadUpTo(size), from.ReadUpTo(size)));
        int[] groupOf = reader.ReadIndices(ranges.Length - 1);
        Require(groupOf.Length == size && ranges.Skip(1).Sum(range => (long)range.Most) <= size
            && !ranges.Any(range => range.IsEmpty));
        var limits = new GroupLimits(groupOf, ranges[1..], ranges[0]);
        Require(limits.Members().Zip(limits.Groups).All(group => group.Second.Most <= group.First.Length));
        Require(limits.Total.Most >= limits.Groups.Sum(group => group.Least)
            && limits.Total.Least <= limits.Groups.Sum(group => group.Most));
        return new IntegerBlock(name, size, limits);
    }

    private static IntegerForm ReadForm(BinaryReader reader) => new(
        reader.ReadBoolean()
            ? IntegerVector.Own(reader.ReadList(Wire.ReadLong))
            : IntegerVector.Own(reader.ReadList(Wire.ReadInteger)),
        reader.ReadInteger());

    private static void WriteBlock(BinaryWriter writer, IntegerBlock block)
    {
        writer.WriteLong(block.Size);
        writer.Write(block.Limits is not null);
        if (block.Limits is not { } limits)
            return;
        writer.WriteList([limits.Total, .. limits.Groups], (to, range) =>
        {
            to.WriteLong(range.Least);
            to.WriteLong(range.Most);
        });
        writer.WriteIndices(limits.GroupOf);
    }

    private static void WriteForm(BinaryWriter writer, IntegerForm form)
    {
        IntegerVector weights = form.Weights;
        writer.Write(weights.IsSmall);
        writer.WriteLong(weights.Length);
        foreach (long weight in weights.Small)
            writer.WriteLong(weight);
        for (int k = weights.Small.Length; k < weights.Length; k++)
            writer.WriteInteger(weights[k]);
        writer.WriteInteger(form.Constant);
    }
}
