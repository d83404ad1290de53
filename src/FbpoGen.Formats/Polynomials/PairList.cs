using FbpoGen.Formats.Text;
using Rationals;

namespace FbpoGen.Formats.Polynomials;

/// <summary>Collects lines that each give two indices and a weight.</summary>
internal sealed class PairList(InputFile file)
{
    private readonly NumberList _weights = new(file);

    public List<(int From, int To)> Pairs { get; } = [];

    /// <summary>Adds the current line, from one of its words on. A line that ends after the indices has the weight 1.</summary>
    public void Add(WordReader lines, int word, int least, int greatest)
    {
        string kind = greatest >= InputLimits.Variables - 1 ? "the limit of " : "";
        int IndexAt(int place) => (int)lines.Whole(place, least, greatest, "index", kind);
        Pairs.Add((IndexAt(word), IndexAt(word + 1)));
        _weights.Add(lines.Count > word + 2 ? lines.Number(word + 2) : new Number(1));
    }

    /// <summary>The entries, with their indices counted from 0.</summary>
    public List<(int From, int To, Rational Weight)> Build(int first) =>
        [.. Pairs.Zip(_weights.Build(), (pair, weight) => (pair.From - first, pair.To - first, weight))];
}
