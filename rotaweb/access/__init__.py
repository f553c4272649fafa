"""Who may do and see what. The pages and the API both ask here."""
