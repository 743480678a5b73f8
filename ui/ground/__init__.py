"""The Ground tab: formations, their retained values, and typed profiles."""
