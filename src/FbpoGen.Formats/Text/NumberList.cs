using FbpoGen.Modeling;

namespace FbpoGen.Formats.Text;

/// <summary>Collects a file's numbers into weights, within the file's limit for long numbers.</summary>
internal sealed class NumberList(InputFile file, int capacity = 0)
{
    private readonly WeightsBuilder _builder = new(capacity);
    private readonly LongNumbers _account = new(file);

    public int Count => _builder.Count;

    public void Add(Number number)
    {
        _account.Add(number);
        if (number.Long is { Value: var value })
            _builder.Add(value);
        else
            _builder.AddScientific(number.Mantissa, number.Exponent);
    }

    public void Add(double value)
    {
        _account.Add(value);
        _builder.Add(value);
    }

    public Weights Build()
    {
        _account.Charge();
        return _builder.Build();
    }
}
