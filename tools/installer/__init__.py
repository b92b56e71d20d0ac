"""What the Windows installer is made of. `tools.build_installer` builds it."""
