"""The exceptions, one for each status of the C interface."""


class SvFastError(Exception):
    """The base of the package's own errors."""


class OptionError(SvFastError, ValueError):
    """An option or an argument is wrong."""


class DataError(SvFastError, ValueError):
    """The returns cannot be used."""


class FileError(SvFastError, OSError):
    """A file cannot be read or written."""


class ClosedError(SvFastError, ValueError):
    """The object has been closed."""


class UnavailableError(SvFastError, RuntimeError):
    """The engine cannot be loaded, or was started before this process was forked."""


class SvFastWarning(UserWarning):
    """A reason to doubt the data or a result."""


BY_STATUS: dict[int, type[Exception]] = {1: OptionError, 2: DataError, 3: FileError, 4: ClosedError, 6: MemoryError, 7: UnavailableError}
