"""Bounds on what is read. Each is well above real use, and past it a file is refused with the reason."""

MAX_FILE_BYTES = 100 * 2**20
MAX_PAGES = 1000
MAX_UNPACKED_BYTES = 40 * 2**20
"""Of the XML in a DOCX or an ODT. Pictures and embedded objects do not count."""
MAX_XML_NODES = 2_000_000
"""Tags and attributes in that XML. Parsed, each takes far more memory than its text."""
MAX_PARTS = 50_000
"""Files packed in a DOCX or an ODT."""
MAX_OBJECT_BYTES = 2**20
"""Of one embedded equation or its preview. A larger one is left unread, and the rest of the file is read."""
MAX_ATTACHED_BYTES = 200 * 2**20
"""Of all objects and pictures that are unpacked from one file."""
MAX_EQUATION_BYTES = 2**16
"""Of what MathType or AxMath stored for one equation."""
MAX_ALL_EQUATIONS_BYTES = 8 * 2**20
"""Of all embedded equations in a file: over ten thousand usual ones. Those after it are left unread."""
MAX_TEXT_LENGTH = 3_000_000
"""Characters in a report, with its included files and expanded macros: about a thousand pages."""
MAX_LINES = 150_000
"""Lines or paragraphs, blank ones too."""
MAX_LINE_LENGTH = 50_000
"""Characters in one line or paragraph. The readers keep a column in two bytes."""
MAX_NESTING = 50
"""Brackets, groups, tables or included files inside one another."""
MAX_EXPONENT = 250
"""The largest power of ten that a number may be written with."""
SECONDS_PER_FILE = 120
SECONDS_PER_RECOGNISED_PAGE = 30
"""Added to the time limit for each page that is a scan or holds pictured equations."""
MAX_RECOGNISED_PAGES = 200
MAX_PICTURE_PIXELS = 50_000_000
