"""Every entity's address, the vocabulary, VoID and the sitemap."""
