"""libpcre2 in UTF mode, as a judge that shares nothing with upto."""
import ctypes
from ctypes import byref, c_char_p, c_int, c_size_t, c_uint32, c_void_p

NO_MATCH = -1
UTF = 0x80000
LIBRARY = ctypes.CDLL("libpcre2-8.so.0")


def function(name, result, *arguments):
    return ctypes.CFUNCTYPE(result, *arguments)((f"pcre2_{name}_8", LIBRARY))


compile_pattern = function("compile", c_void_p, c_char_p, c_size_t, c_uint32, *[c_void_p] * 3)
free_pattern = function("code_free", None, c_void_p)
match = function("match", c_int, c_void_p, c_char_p, c_size_t, c_size_t, c_uint32, *[c_void_p] * 2)
MATCH_DATA = function("match_data_create", c_void_p, c_uint32, c_void_p)(1, None)


def finds(pattern, text):
    """Whether the pattern matches somewhere."""
    pattern, text = pattern.encode(), text.encode()
    code = compile_pattern(pattern, len(pattern), UTF, byref(c_int()), byref(c_size_t()), None)
    assert code, f"PCRE2 refuses {pattern}"
    status = match(code, text, len(text), 0, 0, MATCH_DATA, None)
    free_pattern(code)
    assert status >= NO_MATCH, f"PCRE2 gives up on {pattern} with {status}"
    return status != NO_MATCH
