using System.Text.RegularExpressions;
using FbpoGen.Generator.Model;

namespace FbpoGen.Generator.Algebra;

/// <summary>Writes products as C# over the generated locals, or as a formula in the user's own words.</summary>
internal sealed class Notation(bool asCode)
{
    private static readonly Notation Code = new(asCode: true);
    private static readonly Notation Text = new(asCode: false);

    // A sum of one member of the items, as in offers.Sum(o => o.Margin).
    private static readonly Regex SumOfMember =
        new(@"^\w+\.\w*Sum\((\w+) => \1\.([A-Za-z][A-Za-z0-9]*)\)$", RegexOptions.CultureInvariant);

    /// <summary>The arguments that add the product to a problem.</summary>
    public static string Arguments(Product product) =>
        (product.Coefficient.IsNegative ? "-" : "")
        + string.Join(", ", product.Factors.Select(Code.Write).Prepend(Code.Magnitude(product.Coefficient)));

    /// <summary>The exact value of a coefficient, without its sign.</summary>
    public static string Value(Coefficient coefficient) => Code.Magnitude(coefficient);

    public static string Formula(Factor factor) => Text.Write(factor);

    /// <summary>A word for a factor that is just a count or the sum of one member. Null for any other.</summary>
    public static string? Word(Factor factor) => factor.Summands switch
    {
        [{ Sum.Kind: LeafKind.Count }] => "Count",
        [{ Sum: { } sum }] when SumOfMember.Match(sum.Text) is { Success: true } match => match.Groups[2].Value,
        _ => null,
    };

    /// <summary>The product with its sign in front.</summary>
    public static string Formula(Product product)
    {
        IEnumerable<string> factors =
            product.Factors.Select(factor => factor.Summands.Count > 1 ? $"({Text.Write(factor)})" : Text.Write(factor));
        string body = product.Square is null || !product.HasOnlyForms ? string.Join(" * ", factors) : factors.First() + "²";
        return (product.Coefficient.IsNegative ? "- " : "+ ") + Text.Scaled(product.Coefficient, body.Length == 0 ? null : body);
    }

    // Sums come before constants, so that every addition in the code has a form on its left and is exact.
    private string Write(Factor factor) => string.Concat(
        factor.Summands.OrderBy(summand => summand.Sum is null).Select((summand, index) =>
        {
            (string plus, string minus) = index == 0 ? ("", "-") : (" + ", " - ");
            string? sum = summand.Sum is null ? null : Write(summand.Sum);
            return (summand.Coefficient.IsNegative ? minus : plus) + Scaled(summand.Coefficient, sum);
        }));

    private string Write(Leaf leaf) => asCode ? leaf.Code : leaf.Text;

    private string Scaled(Coefficient coefficient, string? body)
    {
        if (body is null)
            return Magnitude(coefficient);
        return coefficient.Size == 0 ? body : $"{Magnitude(coefficient)} * {body}";
    }

    private string Magnitude(Coefficient coefficient)
    {
        string[] above = [.. coefficient.Above.OrderBy(leaf => leaf.IsInt).Select(Write).DefaultIfEmpty("1")];

        // Arithmetic that starts on an int would be done in int.
        if (asCode && coefficient.Above.All(leaf => leaf.IsInt) && above.Length + coefficient.Below.Count > 1)
            above[0] = $"new {NumberType.Rational.Code()}({above[0]})";
        return string.Join(" * ", above) + string.Concat(coefficient.Below.Select(leaf => " / " + Write(leaf)));
    }
}
