from tests.distributed.fixtures import frbr, no_proxy_or_credentials, sample_catalog, sample_files

__all__ = ["frbr", "no_proxy_or_credentials", "sample_catalog", "sample_files"]
