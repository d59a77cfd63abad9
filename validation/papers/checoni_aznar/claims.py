def judge():
    return []
