using System.IO;
using System.Text.RegularExpressions;
using Microsoft.Build.Framework;
using Microsoft.Build.Utilities;

namespace FbpoGen.Packing;

/// <summary>Copies a Markdown page for a package, where a relative link would lead nowhere.</summary>
public sealed class RewriteLinks : Task
{
    // Code is matched too, so that an indexed call such as terms[0](x) is not taken for a link.
    private const string Code = @"(?<ticks>`+)[\s\S]*?\k<ticks>";

    // An image becomes a link, since the base leads to a page that shows the file, and not to the file.
    private const string RelativeLink = @"!?\[(?<text>(?:`[^`]*`|[^\[\]`])*)\]\((?!#|\w+:|//)(?<path>[^)\s]+)\)";

    [Required]
    public string Source { get; set; } = "";

    [Required]
    public string Destination { get; set; } = "";

    /// <summary>What goes before each path. When it is empty, only a link's text is kept.</summary>
    public string LinkBase { get; set; } = "";

    public override bool Execute()
    {
        string page = Regex.Replace(File.ReadAllText(Source), $"{Code}|{RelativeLink}", Rewrite);
        Directory.CreateDirectory(Path.GetDirectoryName(Destination));
        File.WriteAllText(Destination, page);
        return true;
    }

    private string Rewrite(Match match)
    {
        Group text = match.Groups["text"], path = match.Groups["path"];
        if (!path.Success)
            return match.Value;
        return string.IsNullOrEmpty(LinkBase) ? text.Value : $"[{text.Value}]({LinkBase}{path.Value})";
    }
}
