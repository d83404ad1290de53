using ScottPlot;
using SkiaSharp;

namespace FbpoGen.Cli.Output.Plots;

/// <summary>The font that the tool carries, since servers and containers often have none.</summary>
internal sealed class PlotFont : IFontResolver
{
    public const string Name = "DejaVu Sans";

    private static readonly Lazy<PlotFont> Installed = new(Register);

    private readonly SKTypeface _typeface =
        SKTypeface.FromStream(typeof(PlotFont).Assembly.GetManifestResourceStream("DejaVuSans.ttf"));

    /// <summary>Makes it the font of the plots that are created from now on.</summary>
    public static PlotFont Install() => Installed.Value;

    /// <summary>This font, unless one of the system's lacks fewer of a text's characters.</summary>
    public string NameFor(string text)
    {
        int lacking = CountLacking(_typeface, text);
        if (lacking == 0 || Fonts.Detect(text) is not [_, ..] other)
            return Name;
        return CountLacking(Fonts.GetTypeface(other, bold: false, italic: false), text) < lacking ? other : Name;
    }

    public SKTypeface? CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing spacing) =>
        fontName == Name ? _typeface : null;

    public SKTypeface? CreateTypeface(string fontName, bool bold, bool italic) => fontName == Name ? _typeface : null;

    private static int CountLacking(SKTypeface typeface, string text)
    {
        using var font = new SKFont(typeface);
        return font.GetGlyphs(text).Count(glyph => glyph == 0);
    }

    private static PlotFont Register()
    {
        var font = new PlotFont();
        Fonts.FontResolvers.Insert(0, font);
        Fonts.Default = Name;
        return font;
    }
}
