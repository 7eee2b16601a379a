"""Reading a PDF, from a path or from bytes."""

import pypdfium2


def tight(words):
    """A PDF's spaces are guesses, so they are left out of comparisons."""
    return words.replace(" ", "")


def read(source):
    """The `tight` text of each page, by its printed number, or else by its place."""
    with pypdfium2.PdfDocument(source) as pdf:
        return {
            pdf.get_page_label(i) or str(i + 1): tight(page.get_textpage().get_text_range())
            for i, page in enumerate(pdf)
        }
