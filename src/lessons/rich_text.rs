//! A lesson's Markdown and LaTeX as HTML that can run no script and ask for no file.

use math_core::{LatexToMathML, MathCoreConfig, MathDisplay};
use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd, html};

use crate::formats::text::escaped;

/// The converter recurses on nested groups.
const LONGEST_FORMULA: usize = 600;
const ELEMENTS: &str = "math merror mfrac mi mmultiscripts mn mo mover mpadded mphantom mprescripts mroot mrow \
                        mspace msqrt mstyle msub msubsup msup mtable mtd mtext mtr munder munderover";
const ATTRIBUTES: &str = "accent accentunder depth display displaystyle form height largeop linethickness lspace \
                          mathvariant maxsize minsize movablelimits rspace scriptlevel stretchy symmetric width";

/// Version 1: plain text, in which an empty line starts a paragraph.
pub(super) fn plain(text: &str) -> String {
    let text = text.replace("\r\n", "\n");
    let paragraphs = text.split("\n\n").filter(|paragraph| !paragraph.trim().is_empty());
    paragraphs.map(|paragraph| format!("<p>{}</p>", escaped(paragraph))).collect()
}

pub(super) fn marked_up(text: &str) -> String {
    let mut addresses = Vec::new();
    let harmless = |event| {
        Some(match event {
            Event::Html(text) | Event::InlineHtml(text) => Event::Text(text),
            Event::InlineMath(latex) => formula_or_code(&latex, MathDisplay::Inline),
            Event::DisplayMath(latex) => formula_or_code(&latex, MathDisplay::Block),
            Event::Start(Tag::Link { link_type, dest_url, .. } | Tag::Image { link_type, dest_url, .. }) => {
                let is_its_text =
                    matches!(link_type, pulldown_cmark::LinkType::Autolink | pulldown_cmark::LinkType::Email);
                addresses.push(if is_its_text { String::new() } else { format!(" ({dest_url})") });
                return None;
            }
            Event::End(TagEnd::Link | TagEnd::Image) => Event::Text(addresses.pop()?.into()),
            // The card has its own heading.
            Event::Start(Tag::HtmlBlock | Tag::Heading { .. }) => Event::Start(Tag::Paragraph),
            Event::End(TagEnd::HtmlBlock | TagEnd::Heading(_)) => Event::End(TagEnd::Paragraph),
            other => other,
        })
    };
    let mut page = String::new();
    html::push_html(&mut page, parsed(text).filter_map(harmless));
    page
}

/// A clause for each formula that cannot be set.
pub(super) fn formula_faults(text: &str) -> impl Iterator<Item = String> {
    parsed(text).filter_map(|event| match event {
        Event::InlineMath(latex) | Event::DisplayMath(latex) => {
            let cause = formula(&latex, MathDisplay::Block).err()?;
            Some(format!("the formula \"{}\" cannot be set: {cause}", latex.trim()))
        }
        _ => None,
    })
}

fn parsed(text: &str) -> Parser<'_> {
    Parser::new_ext(text, Options::ENABLE_MATH | Options::ENABLE_TABLES)
}

fn formula_or_code(latex: &str, display: MathDisplay) -> Event<'static> {
    formula(latex, display)
        .map_or_else(|_| Event::Code(latex.to_owned().into()), |markup| Event::InlineHtml(markup.into()))
}

/// The converter's MathML is written again from lists of what is allowed, so that nothing rests on its escaping.
fn formula(latex: &str, display: MathDisplay) -> Result<String, String> {
    if latex.len() > LONGEST_FORMULA {
        return Err(format!("it is longer than {LONGEST_FORMULA} characters"));
    }
    let converter =
        LatexToMathML::new(MathCoreConfig::default()).map_err(|_| "the converter did not start")?;
    let converted = converter.convert_with_local_state(latex, display).map_err(|error| error.to_string())?;
    let document = roxmltree::Document::parse(&converted.mathml).map_err(|error| error.to_string())?;
    Ok(allowed(document.root_element()))
}

fn allowed(node: roxmltree::Node) -> String {
    let is_listed = |list: &str, name: &str| list.split(' ').any(|listed| listed == name);
    if node.is_text() {
        return escaped(node.text().unwrap_or_default());
    }
    let (name, inside) = (node.tag_name().name(), node.children().map(allowed).collect::<String>());
    if !is_listed(ELEMENTS, name) {
        return inside;
    }
    let attributes = node.attributes().filter(|attribute| is_listed(ATTRIBUTES, attribute.name()));
    let attributes: String =
        attributes.map(|found| format!(" {}=\"{}\"", found.name(), escaped(found.value()))).collect();
    format!("<{name}{attributes}>{inside}</{name}>")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn emphasis_lists_and_formulas_are_set() {
        let page = marked_up("*a* **b**\n\n- $h_1 < \\frac{Q}{T}$\n- costs $2,000 and then $0.02");
        for part in
            ["<em>a</em>", "<strong>b</strong>", "<li><math>", "<mfrac>", "&lt;", "$2,000 and then $0.02"]
        {
            assert!(page.contains(part), "{part} in {page}");
        }
        assert_eq!(formula_faults("$\\frak{$ and $\\nosuch x$ and $x$").count(), 1);
    }

    #[test]
    fn markup_links_and_pictures_stay_text() {
        for text in [
            "<script>alert(1)</script>",
            "a <img src=x onerror=alert(1)>",
            "[a](javascript:alert(1)) <https://example.org>",
            "![a](x.png)",
            "$\\text{<img src=x onerror=alert(1)>}$",
            "$$\\begin{align} x \\label{\"><img>} \\end{align}$$ $\\eqref{a}$",
            "```\"><img src=x>\n<img src=x>\n```",
        ] {
            let page = marked_up(text) + &plain(text);
            assert!(["<script", "<img", "<a ", "<a>"].iter().all(|tag| !page.contains(tag)), "{page}");
        }
    }
}
